"""The dependency oracle: which actions keep an item inside an oracle forest (Xu, Clark and Zhang 2014, 3.2).

The shared ancestors of the top two constituents, R(s1, s0), are the edges that have s1 as their left child
and that s0 can grow into the right child of. Each shift works them out from those of the pair below, and
stores what they allow: the nodes that s0 may become, which are `expected`. The paper asks only that s0 be
some descendant of the right child. Asking that it lie on that child's left edge makes the oracle exact.
"""

from typing import NamedTuple

import numpy as np

from graphparse.comparison.forest import ACTION, PARENT, RIGHT, OracleForest
from graphparse.derivations.grammar import NONE
from graphparse.learning.beam import START
from treeconv.jit import inlined, kernel

SHIFT, COMBINE, UNARY, FINISH = range(4)
NODE, FIRST, SHIFTED, BELOW = range(4)


class Oracle(NamedTuple):
    """Where in a forest each gold item of a beam stands. Other items' rows mean nothing.

    For s0, `places` has its NODE, the leaf of its FIRST word, the item that SHIFTED that word, and the item
    BELOW, whose s0 is this one's s1.
    """

    places: np.ndarray  # int32[items, 4]
    expected: np.ndarray  # bool[items, nodes that start at one word], for the items made by a shift


def make_oracle(items: int, forests: list[OracleForest]) -> Oracle:
    widest = max((np.diff(forest.leaves).max() for forest in forests), default=0)
    return Oracle(np.empty((items, 4), np.int32), np.empty((items, widest), np.bool_))


@inlined
def _is_expected(oracle: Oracle, item: int, node: int) -> bool:
    return oracle.expected[oracle.places[item, SHIFTED], node - oracle.places[item, FIRST]]


@kernel
def target(forest: OracleForest, oracle: Oracle, item: int, kind: int, action: int) -> int:
    """The node that a gold item's action builds, or NONE if no right derivation can follow."""
    if item == START:
        return 0 if kind == SHIFT and action == forest.categories[0] else NONE
    top = oracle.places[item, NODE]
    if kind == FINISH:
        return top if forest.roots[top] else NONE
    if kind == SHIFT and action != forest.categories[forest.ends[top]]:
        return NONE
    left = oracle.places[item, BELOW] if kind == COMBINE else item
    node = oracle.places[left, NODE]
    for edge in range(forest.firsts[node], forest.firsts[node + 1]):
        right, parent = forest.edges[edge, RIGHT], forest.edges[edge, PARENT]
        if _is_expected(oracle, left, parent):
            if kind == SHIFT and right != NONE:
                return forest.leaves[forest.ends[top]]
            if forest.edges[edge, ACTION] == action and right == (top if kind == COMBINE else NONE):
                return parent
    return NONE


@kernel
def follow(forest: OracleForest, oracle: Oracle, item: int, parent: int, kind: int, action: int) -> None:
    """Record the place of `item`, which a valid action other than FINISH has made of `parent`."""
    places = oracle.places
    places[item, NODE] = target(forest, oracle, parent, kind, action)
    if kind != SHIFT:
        left = places[parent, BELOW] if kind == COMBINE else parent
        for column in (FIRST, SHIFTED, BELOW):
            places[item, column] = places[left, column]
        return
    first = places[item, NODE]
    places[item, FIRST], places[item, SHIFTED], places[item, BELOW] = first, item, parent
    stop = forest.leaves[forest.ends[first]]
    for node in range(first, stop):
        oracle.expected[item, node - first] = forest.roots[node]
    if parent != START:
        below = places[parent, NODE]
        for edge in range(forest.firsts[below], forest.firsts[below + 1]):
            if forest.edges[edge, RIGHT] != NONE and _is_expected(oracle, parent, forest.edges[edge, PARENT]):
                oracle.expected[item, forest.edges[edge, RIGHT] - first] = True
    for node in range(stop - 1, first - 1, -1):
        for edge in range(forest.firsts[node], forest.firsts[node + 1]):
            oracle.expected[item, node - first] |= oracle.expected[item, forest.edges[edge, PARENT] - first]
