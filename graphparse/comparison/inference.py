"""Sweeps over a packed forest whose edges have scores: the best derivation, fragments, and marginals."""

import numpy as np

from graphparse.comparison.packed import (
    CATEGORY,
    END,
    FIRST,
    GOAL,
    PARENT,
    SECOND,
    START,
    UNARY,
    WORD,
    Forest,
)
from graphparse.derivations.grammar import NONE
from treeconv.jit import allocating, inlined

FRAGMENT_COST = 1e4  # so that fewer fragments always win


@allocating
def useful_edges(forest: Forest) -> np.ndarray:
    """The edges that some spanning analysis has."""
    edges, reached = forest.edges, np.zeros(len(forest.items) + 1, np.bool_)  # NONE has the last place
    found, first = np.empty(len(edges), np.int64), len(edges)
    reached[GOAL] = True
    for edge in range(len(edges) - 1, -1, -1):
        if reached[edges[edge, PARENT]]:
            reached[edges[edge, FIRST]] = reached[edges[edge, SECOND]] = True
            first -= 1
            found[first] = edge
    return found[first:]


@inlined
def _rank(items: np.ndarray, item: int) -> tuple[int, int, int, int, int]:
    """Breaks ties in a way that does not depend on the order in which a forest was built."""
    item = max(item, GOAL)
    return items[item, UNARY], items[item, START], items[item, END], items[item, WORD], items[item, CATEGORY]


@inlined
def _precedes(forest: Forest, edge: int, other: int) -> bool:
    for child in (FIRST, SECOND):
        if forest.edges[edge, child] != forest.edges[other, child]:
            mine, theirs = forest.edges[edge, child], forest.edges[other, child]
            return _rank(forest.items, mine) < _rank(forest.items, theirs)
    return False


@allocating
def viterbi(forest: Forest, scores: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each item's best score, and the edge that gives it."""
    edges, best = forest.edges, np.zeros(len(forest.items) + 1)
    choices = np.full(len(forest.items), NONE)
    for edge in range(len(edges)):
        parent = edges[edge, PARENT]
        score = scores[edge] + best[edges[edge, FIRST]] + best[edges[edge, SECOND]]
        rival = choices[parent]
        if (
            rival == NONE
            or score > best[parent]
            or (score == best[parent] and _precedes(forest, edge, rival))
        ):
            best[parent], choices[parent] = score, edge
    return best, choices


@allocating
def _fewest_fragments(items: np.ndarray, best: np.ndarray) -> list[int]:
    """The items that cover the words at least cost, from left to right. Each word must have an item."""
    length = 0
    for item in range(len(items)):
        length = max(length, items[item, END])
    totals, last, before = np.zeros(length + 1), np.full(length + 1, NONE), np.full(len(items), NONE)
    for item in range(GOAL + 1, len(items)):
        before[item], last[items[item, END]] = last[items[item, END]], item
    for end in range(1, length + 1):
        item, totals[end] = last[end], -np.inf
        while item != NONE:
            total = totals[items[item, START]] + best[item] - FRAGMENT_COST
            if total > totals[end] or (total == totals[end] and _rank(items, item) < _rank(items, last[end])):
                totals[end], last[end] = total, item
            item = before[item]
    fragments = [last[length]]
    while items[fragments[0], START] > 0:
        fragments.insert(0, last[items[fragments[0], START]])
    return fragments


@allocating
def best_edges(forest: Forest, scores: np.ndarray) -> np.ndarray:
    """The edges of the best spanning analysis, or failing that of the best fragments, in post-order."""
    best, choices = viterbi(forest, scores)
    if choices[GOAL] == NONE:
        waiting = _fewest_fragments(forest.items, best)
    else:
        waiting = [np.int64(forest.edges[choices[GOAL], FIRST])]  # type: ignore[list-item]
    found, first = np.empty(len(forest.edges), np.int64), len(forest.edges)
    while waiting:
        first -= 1
        found[first] = choices[waiting.pop()]
        for child in (FIRST, SECOND):
            if forest.edges[found[first], child] != NONE:
                waiting.append(forest.edges[found[first], child])
    return found[first:]


@allocating
def marginals(forest: Forest, scores: np.ndarray) -> np.ndarray:
    """Each edge's chance of being in a spanning analysis, if an analysis is as likely as exp(its score)."""
    edges, inside = forest.edges, np.full(len(forest.items) + 1, -np.inf)
    chances, inside[NONE] = np.empty(len(edges)), 0.0
    for edge in range(len(edges)):
        chances[edge] = scores[edge] + inside[edges[edge, FIRST]] + inside[edges[edge, SECOND]]
        inside[edges[edge, PARENT]] = np.logaddexp(inside[edges[edge, PARENT]], chances[edge])
    # Going down, an item shares out its own chance among its edges.
    shares = np.zeros(len(inside))
    shares[GOAL] = 1.0
    for edge in range(len(edges) - 1, -1, -1):
        chances[edge] = shares[edges[edge, PARENT]] * np.exp(chances[edge] - inside[edges[edge, PARENT]])
        shares[edges[edge, FIRST]] += chances[edge]
        shares[edges[edge, SECOND]] += chances[edge]
    return chances
