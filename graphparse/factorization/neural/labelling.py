"""Labelling afterwards, for a search without PC: each word's category with the labels of its arcs."""

import numpy as np

from graphparse.factorization.inventory import Inventory, Labelling
from graphparse.factorization.neural.shape import IMPOSSIBLE
from treeconv.jit import inlined, kernel, widen


def choose(
    inventory: Inventory, categories: np.ndarray, labels: np.ndarray, predicate: np.ndarray
) -> Labelling:
    """Find the likeliest labelling in which each arc's slot exists in its predicate's category.

    Args:
        categories: float32[nodes, classes or more], log probabilities plus any constant for each row.
        labels: float32[arcs, classes or more], likewise.
        predicate: [arcs], sorted.
    """
    arity, needed = inventory.slot_table.arity[:-1], inventory.slot_table.needed
    if categories.shape[1] < len(arity) or labels.shape[1] < len(needed) or len(labels) != len(predicate):
        raise ValueError("the scores don't fit the inventory")
    found = Labelling(categories[:, : len(arity)].argmax(1).astype(np.int32), np.empty(len(labels), np.int32))
    first = np.searchsorted(predicate, np.arange(len(categories) + 1))
    _choose(categories, labels, first, arity, needed, np.empty(arity.max() + 1, np.float32), found)
    return found


@inlined
def _best_label(scores: np.ndarray, needed: np.ndarray, room: int) -> tuple[int, float]:
    best, top = 0, -np.inf
    for label in range(len(needed)):
        score = scores[label] + IMPOSSIBLE * (needed[label] > room)
        if score > top:
            best, top = label, score
    return best, top


@kernel
def _choose(
    categories: np.ndarray,
    labels: np.ndarray,
    first: np.ndarray,
    arity: np.ndarray,
    needed: np.ndarray,
    support: np.ndarray,
    found: Labelling,
) -> None:
    """`support[k]` is the score of a word's best labels if its category has k slots."""
    for node in range(len(categories)):
        for room in range(len(support)):
            support[room] = 0.0
            for arc in range(first[node], first[node + 1]):
                support[room] += _best_label(labels[arc], needed, room)[1]
        scores, best = categories[node], widen(found.categories[node])
        if support[arity[best]] < support[-1]:
            for category in range(len(arity)):
                if scores[category] + support[arity[category]] > scores[best] + support[arity[best]]:
                    best = category
        found.categories[node] = best
        for arc in range(first[node], first[node + 1]):
            found.labels[arc] = _best_label(labels[arc], needed, arity[best])[0]
