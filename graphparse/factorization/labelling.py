"""Choosing each word's category together with the labels of its arcs."""

import numpy as np

from graphparse.factorization.inventory import Inventory, Labelling

IMPOSSIBLE = -1e4  # finite, so that a loss can be taken over it


def choose(
    inventory: Inventory, categories: np.ndarray, labels: np.ndarray, predicate: np.ndarray
) -> Labelling:
    """Find the likeliest labelling in which each arc's slot exists in its predicate's category.

    Args:
        categories: [nodes, classes], log probabilities.
        labels: [arcs, classes], log probabilities.
        predicate: [arcs].
    """
    slots, needed = (a if len(a) else np.zeros(1, int) for a in (inventory.slots, inventory.slots_needed))
    rooms, room_of = np.unique(slots, return_inverse=True)
    fitting = labels[:, None] + IMPOSSIBLE * (needed > rooms[:, None])  # [arcs, rooms, classes]
    support = np.zeros((len(categories), len(rooms)))
    np.add.at(support, predicate, fitting.max(2))
    category = (categories + support[:, room_of]).argmax(1)
    arcs = np.arange(len(predicate))
    label = fitting[arcs, room_of[category[predicate]]].argmax(1)
    chances = categories[np.arange(len(category)), category], labels[arcs, label]
    return Labelling(category, label, *map(np.exp, chances))
