"""The one beam search, for every transition system, with its early update (Collins and Roark 2004).

An item is a parent item and an action. Its state is a row of integers, which the system fills in only if
the item survives, and which is also the event that features are read from. A system's kernel goes:

    begin(beam), and fill in the state of START
    do:
        for each item in agenda(beam):  offer(...) each of its actions
    while advance(beam), filling in the state of each item in agenda(beam)

In training, an item is gold while it can still lead to a right answer. Several may be, so the update is the
violation-fixing one of Xu, Clark and Zhang (2014): it waits until the last of them falls off the beam.
"""

from typing import NamedTuple

import numpy as np

from treeconv.jit import allocating, inlined, kernel

START = 0  # the item before any action
PARENT, ACTION, GOLD = range(3)
# Heaps of items, each with its worst on top: the next agenda, the outputs, and the best gold item of each.
NEXT, OUTPUTS, GOLD_NEXT, GOLD_OUTPUT, AGENDA = range(5)
BASE, SIZE, CAPACITY = range(3)


class Beam(NamedTuple):
    """The items of one sentence's search. It is reused from sentence to sentence, but not across threads."""

    links: np.ndarray  # int32[items, 3]: PARENT, ACTION, and whether it is GOLD
    scores: np.ndarray  # float32[items]
    states: np.ndarray  # int32[items, fields]
    heaps: np.ndarray  # int64[5, 3]: where each heap, and the AGENDA, lies among the items
    training: bool
    margin: float  # in training, by how much the gold items must win


def make_beam(width: int, steps: int, fields: int, outputs: int = 1, margin: float | None = None) -> Beam:
    """A beam for searches of at most `steps` actions. One with a `margin` is for training."""
    heaps = np.zeros((5, 3), np.int64)
    heaps[[GOLD_NEXT, GOLD_OUTPUT, OUTPUTS], BASE] = 1, 2, 3
    heaps[:AGENDA, CAPACITY] = width, outputs, 1, 1
    items = 3 + outputs + width * (steps + 1)
    arrays = np.empty((items, 3), np.int32), np.empty(items, np.float32), np.empty((items, fields), np.int32)
    return Beam(*arrays, heaps, margin is not None, float(margin or 0))


@inlined
def begin(beam: Beam) -> None:
    heaps = beam.heaps
    for heap in range(AGENDA):
        heaps[heap, SIZE] = 0
    heaps[NEXT, BASE] = heaps[OUTPUTS, BASE] + heaps[OUTPUTS, CAPACITY]
    heaps[AGENDA, BASE], heaps[AGENDA, SIZE] = START, 1
    beam.links[START, GOLD], beam.scores[START] = beam.training, 0


@inlined
def agenda(beam: Beam) -> range:
    return range(beam.heaps[AGENDA, BASE], beam.heaps[AGENDA, BASE] + beam.heaps[AGENDA, SIZE])


@inlined
def origin(beam: Beam, item: int) -> tuple[int, int]:
    """The parent and the action, widened so that the kernels they go to compile for one type only."""
    return np.int64(beam.links[item, PARENT]), np.int64(beam.links[item, ACTION])  # type: ignore[return-value]


@inlined
def offer(beam: Beam, parent: int, action: int, gain: float, gold: bool, final: bool) -> None:
    """Propose an action that adds `gain` to its parent's score. A `final` one makes an output."""
    heap = OUTPUTS if final else NEXT
    score = beam.scores[parent] + gain + beam.margin * (beam.links[parent, GOLD] - gold)
    for _ in range(1 + gold):
        _push(beam.links, beam.scores, beam.heaps, heap, parent, action, score, gold)
        heap += GOLD_NEXT


@inlined
def _push(
    links: np.ndarray,
    scores: np.ndarray,
    heaps: np.ndarray,
    heap: int,
    parent: int,
    action: int,
    score: float,
    gold: bool,
) -> None:
    base, size = heaps[heap, BASE], heaps[heap, SIZE]
    growing = size < heaps[heap, CAPACITY]
    if growing or score > scores[base]:
        heaps[heap, SIZE] += growing
        hole = size if growing else 0
        while True:
            other = (hole - 1) // 2 if growing else 2 * hole + 1
            if not growing and other + 1 < size:
                other += scores[base + other + 1] < scores[base + other]
            if other < 0 or other >= size or (scores[base + other] > score) != growing:
                break
            scores[base + hole] = scores[base + other]
            for column in range(3):
                links[base + hole, column] = links[base + other, column]
            hole = other
        item = base + hole
        links[item, PARENT], links[item, ACTION], links[item, GOLD], scores[item] = (
            parent,
            action,
            gold,
            score,
        )


@kernel
def advance(beam: Beam) -> bool:
    """Make the best offers the agenda. False ends the search: none was made, or it is time to update."""
    heaps = beam.heaps
    first, size = heaps[NEXT, BASE], heaps[NEXT, SIZE]
    if heaps[GOLD_NEXT, SIZE] and not (heaps[OUTPUTS, SIZE] and beam.links[best(beam, OUTPUTS), GOLD]):
        survivors = 0
        for item in range(first, first + size):
            survivors += beam.links[item, GOLD]
        if not survivors:
            return False
    heaps[AGENDA, BASE], heaps[AGENDA, SIZE] = first, size
    heaps[NEXT, BASE], heaps[NEXT, SIZE], heaps[GOLD_NEXT, SIZE] = first + size, 0, 0
    return size > 0


@kernel
def best(beam: Beam, heap: int) -> int:
    best = beam.heaps[heap, BASE]
    for item in range(best, best + beam.heaps[heap, SIZE]):
        if beam.scores[item] > beam.scores[best]:
            best = item
    return best


@allocating
def _path(links: np.ndarray, item: int) -> np.ndarray:
    length, at = 0, item
    while at != START:
        length, at = length + 1, links[at, PARENT]
    items = np.empty(length, np.int64)
    for place in range(length):
        items[length - 1 - place], item = item, links[item, PARENT]
    return items


def outputs(beam: Beam) -> list[tuple[float, np.ndarray]]:
    """The score of each finished item, best first, with the items that lead to it and then itself."""
    base, size = beam.heaps[OUTPUTS, :CAPACITY].tolist()
    ranked = sorted(range(base, base + size), key=beam.scores.__getitem__, reverse=True)
    return [(float(beam.scores[item]), _path(beam.links, item)) for item in ranked]


@allocating
def violation(beam: Beam) -> tuple[np.ndarray, np.ndarray]:
    """After a training search: the items to reward (1) and to penalise (-1), less those that are both."""
    early = beam.heaps[GOLD_NEXT, SIZE] > 0
    good, bad = beam.heaps[GOLD_NEXT if early else GOLD_OUTPUT, BASE], best(beam, NEXT if early else OUTPUTS)
    if not early and (beam.links[bad, GOLD] or not beam.heaps[GOLD_OUTPUT, SIZE]):
        good = bad = START
    right, wrong = _path(beam.links, good), _path(beam.links, bad)
    shared = 0
    while shared < min(len(right), len(wrong)) and right[shared] == wrong[shared]:
        shared += 1
    rewarded, total = len(right) - shared, len(right) + len(wrong) - 2 * shared
    items, changes = np.empty(total, np.int64), np.empty(total, np.float32)
    for place in range(total):
        items[place] = right[shared + place] if place < rewarded else wrong[shared + place - rewarded]
        changes[place] = 1 if place < rewarded else -1
    return items, changes
