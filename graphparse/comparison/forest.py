"""Oracle forests: the derivations of a training sentence that count as right, packed.

The normal-form model has one, the treebank's. The dependency model has all that yield the gold dependencies
(Xu, Clark and Zhang 2014, section 3.1). A node here is the paper's disjunctive node, and an edge its
conjunctive one.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from graphparse.ccg.category import parse_leniently
from graphparse.ccg.dependencies import Sign, binary, derive, lexical, unary
from graphparse.ccg.derivation import Derivation, Node
from graphparse.derivations.grammar import MAX_UNARY, NONE, Grammar
from graphparse.graph import Arc, Graph

LEFT, RIGHT, ACTION, PARENT = range(4)
MAX_EDGES = 50_000  # a sentence whose chart grows past this is given up on

Edge = tuple[int, int, int, int]


class Place(NamedTuple):
    """A node's span, and how many unary rules in a row have made it. Children sort before a left parent."""

    start: int
    end: int
    chain: int = 0


class OracleForest(NamedTuple):
    """Nodes are in order of `Place`, so each word's leaf is the first node that starts there."""

    edges: np.ndarray  # int32[edges, 4], sorted: the LEFT child, the RIGHT or NONE, the ACTION, the PARENT
    firsts: np.ndarray  # int32[nodes + 1]: where each node's left parent set starts among the edges
    ends: np.ndarray  # int32[nodes]: the word after each node
    roots: np.ndarray  # bool[nodes]
    leaves: np.ndarray  # int32[words + 1]
    categories: np.ndarray  # int32[words]: the gold ones


def normal_form_forest(graph: Graph, grammar: Grammar) -> OracleForest | None:
    """The treebank's derivation alone, or None if no parser could build it as a spanning analysis."""
    derivation = _derivation(graph)
    actions, places, edges = grammar.steps(derivation), [], []

    def leaf(_: Node, word: int) -> int:
        places.append(Place(word, word + 1))
        return len(places) - 1

    def rule(_: Node, children: list[int]) -> int:
        left, right = (*children, NONE)[:2]
        edges.append((left, right, actions[len(places)], len(places)))
        chain = places[left].chain + 1 if right == NONE else 0
        places.append(Place(places[left].start, places[children[-1]].end, chain))
        return len(places) - 1

    roots = derivation.fold(leaf, rule)
    if len(roots) > 1 or max(place.chain for place in places) > MAX_UNARY:
        return None
    return _pack(places, edges, roots, [grammar.index[name] for name in derivation.categories()])


def dependency_forest(graph: Graph, grammar: Grammar) -> OracleForest | None:
    """Every spanning derivation with the gold categories and just the dependencies of the gold derivation."""
    categories = [grammar.index[name] for name in _derivation(graph).categories()]
    chart = _Chart(grammar, derive(graph))
    for word, category in enumerate(categories):
        chart.add_word(category, graph.words[word])
        if len(chart.edges) > MAX_EDGES:
            return None
    roots = [node for node in chart.columns[-1].get(0, ()) if not chart.owed[node]]
    return _pack(chart.places, chart.edges, roots, categories) if roots else None


def _derivation(graph: Graph) -> Derivation:
    assert graph.derivation is not None
    return graph.derivation


class _Chart:
    """CKY over signs, which keeps an edge only if it makes no wrong dependency and loses no right one.

    The paper counts right dependencies (`dmax`) and drops the edges that fall short afterwards. A slot is
    filled only once, so the shortfall shows at the edge that causes it, and the chart can stay small.
    """

    def __init__(self, grammar: Grammar, gold: Sequence[Arc]):
        self.grammar = grammar
        self.gold = {arc[:3] for arc in gold}
        self.arguments = Counter((predicate, label) for predicate, _, label in self.gold)
        self.nodes: dict[tuple[Place, int, Sign], int] = {}
        self.places: list[Place] = []
        self.categories: list[int] = []
        self.signs: list[Sign] = []
        self.owed: list[int] = []  # how many gold dependencies each node's slots still wait for
        self.edges: list[Edge] = []
        self.columns: list[dict[int, list[int]]] = [{}]  # the nodes, by end and then by start

    def add_word(self, category: int, word: str) -> None:
        end = len(self.columns)
        self.columns.append({})
        sign = lexical(parse_leniently(self.grammar.categories[category]), end - 1, word)
        self._node(Place(end - 1, end), category, sign)
        for middle in reversed(range(end)):
            for node in self.columns[end].get(middle, ()):  # unary rules lengthen this list meanwhile
                if len(self.edges) > MAX_EDGES:
                    return
                if self.places[node].chain < MAX_UNARY:
                    self._join(node, NONE, Place(middle, end, self.places[node].chain + 1))
                for start, lefts in self.columns[middle].items():
                    for left in lefts:
                        if (self.categories[left], self.categories[node]) in self.grammar.results:
                            self._join(left, node, Place(start, end))

    def _join(self, left: int, right: int, place: Place) -> None:
        owed = self.owed[left] + (self.owed[right] if right != NONE else 0)
        for rule, category, (sign, arcs) in self._results(left, right):
            made = {arc[:3] for arc in arcs}
            if made <= self.gold and len(made) + self._owed(sign) == owed:
                self.edges.append(
                    (left, right, self.grammar.lexical + rule, self._node(place, category, sign))
                )

    def _results(self, left: int, right: int) -> Iterator[tuple[int, int, tuple[Sign, list[Arc]]]]:
        pair = self.categories[left], self.categories[right] if right != NONE else NONE
        for rule, category in self.grammar.results.get(pair, ()):
            result = parse_leniently(self.grammar.categories[category])
            if right == NONE:
                yield rule, category, unary(self.signs[left], result)
            else:
                yield rule, category, binary(self.signs[left], self.signs[right], result)

    def _owed(self, sign: Sign) -> int:
        return sum(
            self.arguments[slot.predicate, str(slot.number)] for slots in sign.waiting for slot in slots
        )

    def _node(self, place: Place, category: int, sign: Sign) -> int:
        node = self.nodes.setdefault((place, category, sign), len(self.places))
        if node == len(self.places):
            self.places.append(place)
            self.categories.append(category)
            self.signs.append(sign)
            self.owed.append(self._owed(sign))
            self.columns[-1].setdefault(place.start, []).append(node)
        return node


def _pack(places: list[Place], edges: list[Edge], roots: list[int], categories: list[int]) -> OracleForest:
    """Mark what the roots reach, from the top down (the paper's Algorithm 1), and keep only that."""
    marked = set(roots)
    for edge in sorted(edges, key=lambda edge: _height(places[edge[PARENT]]), reverse=True):
        if edge[PARENT] in marked:
            marked.update(edge[:ACTION])
    kept = sorted(marked - {NONE}, key=lambda node: (places[node], node))
    number = {node: new for new, node in enumerate(kept)} | {NONE: NONE}
    rows = [
        (number[left], number[right], action, number[parent])
        for left, right, action, parent in edges
        if parent in marked
    ]
    table = np.array(sorted(rows), np.int32).reshape(-1, 4)
    starts, ends, _ = np.array([places[node] for node in kept], np.int32).T
    return OracleForest(
        table,
        np.searchsorted(table[:, LEFT], np.arange(len(kept) + 1)).astype(np.int32),
        ends.copy(),
        np.isin(kept, roots),
        np.searchsorted(starts, np.arange(len(categories) + 1)).astype(np.int32),
        np.array(categories, np.int32),
    )


def _height(place: Place) -> tuple[int, int]:
    return place.end - place.start, place.chain
