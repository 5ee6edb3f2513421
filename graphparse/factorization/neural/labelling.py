"""Choosing each word's category together with the labels of its arcs."""

import numpy as np

from graphparse.factorization.inventory import Inventory, Labelling
from graphparse.factorization.neural.shape import IMPOSSIBLE
from treeconv.jit import inlined, kernel, widen

NEGLIGIBLE = np.float32(-24)  # a class this far below the best adds nothing to a sum of probabilities


def choose(
    inventory: Inventory, categories: np.ndarray, labels: np.ndarray, predicate: np.ndarray
) -> Labelling:
    """Find the likeliest labelling in which each arc's slot exists in its predicate's category.

    Args:
        categories: float32[nodes, classes or more], log probabilities plus any constant for each row.
        labels: float32[arcs, classes or more], likewise.
        predicate: [arcs], sorted.
    """
    slots, needed = (
        a if len(a) else np.zeros(1, np.int32) for a in (inventory.slots, inventory.slots_needed)
    )
    if categories.shape[1] < len(slots) or labels.shape[1] < len(needed) or len(labels) != len(predicate):
        raise ValueError("the scores don't fit the inventory")
    sizes = len(categories), len(labels)
    found = Labelling(*(np.empty(size, kind) for kind in (np.int32, np.float32) for size in sizes))
    first = np.searchsorted(predicate, np.arange(len(categories) + 1))
    found.categories[:] = categories[:, : len(slots)].argmax(1)
    _choose(categories, labels, first, slots, needed, np.empty(slots.max() + 1, np.float32), found)
    return found


@inlined
def _best_label(scores: np.ndarray, needed: np.ndarray, room: int) -> tuple[int, float]:
    best, top = 0, -np.inf
    for label in range(len(needed)):
        score = scores[label] + IMPOSSIBLE * (needed[label] > room)
        if score > top:
            best, top = label, score
    return best, top


@inlined
def _odds(gap: np.float32) -> np.float32:
    """`exp(gap)` for a gap of at most 0, to within 2e-5, in operations that vectorise."""
    step = max(gap, NEGLIGIBLE) * np.float32(1 / 128)
    value = np.float32(1) + step * (np.float32(1) + step * np.float32(0.5))
    for _ in range(7):
        value *= value
    return value


@inlined
def _chance(scores: np.ndarray, classes: int, chosen: int, top: np.float32) -> np.floating:
    """`top` is the highest score. The sum is of integers, which the compiler is free to reorder."""
    total = 0
    for other in range(np.uint64(classes)):
        total += int(np.int32(_odds(scores[other] - top) * np.float32(2**30)))
    return _odds(scores[chosen] - top) * 2**30 / total


@kernel
def _choose(
    categories: np.ndarray,
    labels: np.ndarray,
    first: np.ndarray,
    slots: np.ndarray,
    needed: np.ndarray,
    support: np.ndarray,
    found: Labelling,
) -> None:
    """`support[room]` is the best that a word's arcs can score if its category has so many slots.

    `found` comes with each word's likeliest category, which stands unless it is short of slots.
    """
    for node in range(len(categories)):
        for room in range(len(support)):
            support[room] = 0.0
            for arc in range(first[node], first[node + 1]):
                support[room] += _best_label(labels[arc], needed, room)[1]
        scores, best = categories[node], widen(found.categories[node])
        top = scores[best]
        if support[slots[best]] < support[-1]:
            for category in range(len(slots)):
                if scores[category] + support[slots[category]] > scores[best] + support[slots[best]]:
                    best = category
        found.categories[node], found.category_chances[node] = best, _chance(scores, len(slots), best, top)
        for arc in range(first[node], first[node + 1]):
            label, top = _best_label(labels[arc], needed, slots[best])[0], labels[arc, 0]
            for other in range(len(needed)):
                top = max(top, labels[arc, other])
            found.labels[arc], found.label_chances[arc] = label, _chance(labels[arc], len(needed), label, top)
