"""What the linear factors see of each kind of part."""

import numpy as np

from graphparse.decoding.problem import Problem
from graphparse.factorization.arcs import Candidates
from graphparse.factorization.linear.events import FIELDS, arc_events, blank, distance, sign
from graphparse.factorization.linear.paths import PATH_FIELDS, describe_paths
from graphparse.learning.templates import Events
from graphparse.learning.words import NOTHING, Words
from treeconv.dense import sibling_triples
from treeconv.grandchildren import grandchild_triples
from treeconv.jit import kernel, widen

# The pruner's guesses at a predicate's neighbours in the graph, and at their own arcs to the argument.
# The `object` is its likeliest argument to the right, and the `governor` its likeliest predicate to the
# left. An argument that either shares is the mark of control, raising and relative clauses. The
# pruner's odds for the arc itself are left out, since the factors would lean on them and learn less.
GUESSES = ("object", "via_object", "governor", "via_governor")
PLAUSIBLE, SUREST = -2.0, 8.0  # log odds
_FIRST_GUESS = len(FIELDS)


def of_arcs(words: Words, candidates: Candidates, problem: Problem, paths: bool) -> Events:
    events = arc_events(words, problem.predicate, problem.argument, GUESSES + PATH_FIELDS * paths)
    nodes = len(words.root)
    first = candidates.predicate.searchsorted(np.arange(nodes + 1, dtype=np.int32))
    _guess(
        first,
        candidates.argument,
        candidates.odds,
        np.empty((2, nodes), np.int32),
        np.empty((2, nodes)),
        events.values,
    )
    if paths:
        described = describe_paths(words, problem.predicate, problem.argument)
        events.values[:, -len(PATH_FIELDS) :] = np.transpose(described)
    return events


def of_windows(words: Words, problem: Problem, side: int) -> Events:
    nodes = problem.window_nodes(side)
    fields = ("h", "x", "y", "sides", "gap") + ("z", "z_side") * (len(nodes) > 3)
    events = blank(words, fields, nodes.shape[1])
    _describe_windows(nodes, events.values)
    return events


def of_trees(words: Words, problem: Problem) -> tuple[Events, Events]:
    """The edges, and the siblings."""
    triples = sibling_triples(problem.edges)
    edges = blank(words, ("h", "d", "distance"), len(problem.edge_arcs))
    siblings = blank(words, ("h", "s", "d", "first", "gap"), triples.shape[1])
    _describe_trees(triples, words.root, edges.values, siblings.values)
    return edges, siblings


def of_grandchildren(words: Words, problem: Problem) -> Events:
    triples = grandchild_triples(problem.edges)
    events = blank(words, ("g", "h", "d", "sides", "reach"), triples.shape[1])
    _describe_grandchildren(triples, words.root, events.values)
    return events


@kernel
def _guess(
    first: np.ndarray,
    argument: np.ndarray,
    odds: np.ndarray,
    likeliest: np.ndarray,
    best: np.ndarray,
    values: np.ndarray,
) -> None:
    """`first` says where each predicate's candidates start. The two arrays of [2, nodes] are room to work."""
    for p in range(len(first) - 1):
        likeliest[0, p], likeliest[1, p], best[0, p], best[1, p] = NOTHING, NOTHING, PLAUSIBLE, PLAUSIBLE
    for p in range(len(first) - 1):
        for arc in range(first[p], first[p + 1]):
            a = widen(argument[arc])
            for kind, node, other in ((0, p, a), (1, a, p)):
                if a > p and odds[arc] > best[kind, node]:
                    likeliest[kind, node], best[kind, node] = other, odds[arc]
    for row in range(len(values)):
        for kind in range(2):
            neighbour, a = likeliest[kind, values[row, 0]], values[row, 1]
            via = 9 + (neighbour == a)
            for arc in range(first[max(neighbour, 0)], first[neighbour + 1]):
                if argument[arc] == a:
                    via = widen(min(max(odds[arc], -SUREST), SUREST) // 2)
            values[row, _FIRST_GUESS + 2 * kind], values[row, _FIRST_GUESS + 2 * kind + 1] = neighbour, via


@kernel
def _describe_windows(nodes: np.ndarray, values: np.ndarray) -> None:
    for window in range(len(values)):
        row, h, x, y = values[window], nodes[0, window], widen(nodes[1, window]), widen(nodes[2, window])
        row[0], row[1], row[2] = h, x, y
        row[3] = 3 * (x != NOTHING) * sign(x - h) + (y != NOTHING) * sign(y - h)
        row[4] = 0 if x == NOTHING or y == NOTHING else distance(y, x)
        if len(nodes) > 3:
            row[5], row[6] = nodes[3, window], (nodes[3, window] != NOTHING) * sign(nodes[3, window] - h)


@kernel
def _describe_trees(triples: np.ndarray, root: np.ndarray, edges: np.ndarray, siblings: np.ndarray) -> None:
    """Each edge has one triple in which it follows no sibling."""
    edge = 0
    for at in range(len(siblings)):
        row, h, s, d = siblings[at], widen(triples[0, at]), widen(triples[1, at]), widen(triples[2, at])
        row[0], row[1], row[2] = h, NOTHING if s == h else s, d
        row[3], row[4] = sign(d - h) * (1 + (s == h)), distance(s, d)
        if s == h:
            edges[edge, 0], edges[edge, 1], edges[edge, 2] = h, d, row[4] * (h != root[h])
            edge += 1


@kernel
def _describe_grandchildren(triples: np.ndarray, root: np.ndarray, values: np.ndarray) -> None:
    """`sides` has the directions of the two edges, and `reach` is the distance from g to d."""
    for part in range(len(values)):
        row, g, h, d = values[part], widen(triples[0, part]), widen(triples[1, part]), widen(triples[2, part])
        row[0], row[1], row[2] = g, h, d
        row[3], row[4] = 3 * sign(h - g) + sign(d - h), distance(g, d) * (g != root[g])
