"""What the likeliest choices of other words say about a word's frames.

A factor scores one predicate at a time, and categories must agree between predicates: a verb that wants a PP
needs a preposition that makes one, and it shares its subject with its auxiliary. So each word and each arc
gathers a few learnt vectors, which are picked by the likeliest categories and slots around it.
"""

from typing import NamedTuple

import numpy as np

from graphparse.decoding.problem import Problem
from graphparse.factorization.inventory import Slots
from treeconv.jit import inlined, kernel, widen

# Kinds of hint. A word has the first four, and an arc from p to a has the others.
BEFORE, AFTER = range(2)  # the category of the word on each side
GOVERNOR, ARGUMENT = range(2, 4)  # a slot that it fills; the category of a word that fills one of its own
SHARED = 4  # the slot in which a governor of p has a
PASSED = 5  # the slot in which an argument of p has a
REVERSE = 6  # the slot in which a has p
HINTS = 7
SURE = 2.0  # an arc's weight rises from 0 to 1 as its log odds go from -SURE to SURE


class Hints(NamedTuple):
    """Each adds a row of the table of hints, times a weight, to a word's vector or to an arc's."""

    target: np.ndarray  # int32[hints]: a node, or the number of nodes plus an arc
    row: np.ndarray  # int32[hints]
    weight: np.ndarray  # float32[hints]


class Likeliest(NamedTuple):
    categories: np.ndarray  # int32[nodes]
    labels: np.ndarray  # int32[arcs]
    odds: np.ndarray  # float32[arcs]


class _Arcs(NamedTuple):
    """What the kernel needs of a problem."""

    predicate: np.ndarray
    argument: np.ndarray
    first: np.ndarray  # where each chain's members start
    members: np.ndarray


def hints_for(problem: Problem, slots: Slots, likeliest: Likeliest) -> Hints:
    nodes = len(likeliest.categories)
    arcs = _Arcs(problem.predicate, problem.argument, problem.chains.member_first, problem.chains.members)
    room, count = 0, 10 * nodes  # a guess, which the first try corrects
    while count > room:
        room = count
        hints = Hints(np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room, np.float32))
        count = _list_hints(arcs, slots, likeliest, np.empty(nodes, np.int32), hints)
    return Hints(hints.target[:count], hints.row[:count], hints.weight[:count])


@inlined
def _weight(odds: np.float32) -> np.float32:
    return min(np.float32(0.5) + odds * np.float32(0.5 / SURE), np.float32(1))


@inlined
def _add(hints: Hints, count: int, target: int, row: int, weight: np.float32) -> int:
    if count < len(hints.row):
        hints.target[count], hints.row[count], hints.weight[count] = target, row, weight
    return count + 1


@inlined
def _slot_row(slots: Slots, likeliest: Likeliest, predicate: int, arc: int) -> int:
    return slot_row(slots, widen(likeliest.categories[predicate]), widen(likeliest.labels[arc]))


@inlined
def slot_row(slots: Slots, category: int, label: int) -> int:
    return min(slots.first[category] + slots.needed[label], slots.first[category + 1] - 1)


@kernel
def _list_hints(arcs: _Arcs, slots: Slots, likeliest: Likeliest, arc_to: np.ndarray, hints: Hints) -> int:
    """Return how many there are, even if there is no room for them all.

    `arc_to[a]` is the arc from the predicate at hand to a, or -1.
    """
    first, members, odds = arcs.first, arcs.members, likeliest.odds
    nodes, rows, count = len(arc_to), widen(slots.first[len(slots.first) - 1]), 0
    for node in range(nodes):
        arc_to[node] = -1
    for node in range(nodes):
        # Beyond each end of a sentence stands a root, whatever else is in the batch.
        is_root = likeliest.categories[node] == likeliest.categories[0]
        for kind, neighbour in ((BEFORE, node if is_root else node - 1), (AFTER, (node + 1) % nodes)):
            row = kind * rows + slots.first[likeliest.categories[neighbour]]
            count = _add(hints, count, node, row, np.float32(1))
        for arc in range(first[node], first[node + 1]):
            arc_to[arcs.argument[arc]] = arc
        for arc in range(first[node], first[node + 1]):
            argument, weight = widen(arcs.argument[arc]), _weight(odds[arc])
            if weight > 0:
                row = ARGUMENT * rows + slots.first[likeliest.categories[argument]]
                count = _add(hints, count, node, row, weight)
                count = _relay(arcs, slots, likeliest, arc_to, hints, count, argument, PASSED, weight)
        for member in range(first[nodes + node], first[nodes + node + 1]):
            arc = widen(members[member])
            governor, weight = widen(arcs.predicate[arc]), _weight(odds[arc])
            if weight > 0:
                row = _slot_row(slots, likeliest, governor, arc)
                count = _add(hints, count, node, GOVERNOR * rows + row, weight)
                count = _relay(arcs, slots, likeliest, arc_to, hints, count, governor, SHARED, weight)
                if arc_to[governor] >= 0:
                    count = _add(hints, count, nodes + arc_to[governor], REVERSE * rows + row, weight)
        for arc in range(first[node], first[node + 1]):
            arc_to[arcs.argument[arc]] = -1
    return count


@inlined
def _relay(
    arcs: _Arcs,
    slots: Slots,
    likeliest: Likeliest,
    arc_to: np.ndarray,
    hints: Hints,
    count: int,
    other: int,
    kind: int,
    weight: np.float32,
) -> int:
    """Give a hint to each arc of the predicate at hand whose argument the `other` word has too."""
    first, rows = arcs.first, slots.first[len(slots.first) - 1]
    for arc in range(first[other], first[other + 1]):
        own, theirs = arc_to[arcs.argument[arc]], _weight(likeliest.odds[arc])
        if own >= 0 and theirs > 0:
            row = kind * rows + _slot_row(slots, likeliest, other, widen(arc))
            count = _add(hints, count, len(arc_to) + own, row, weight * theirs)
    return count
