"""The fields that every linear model of arcs sees."""

from collections.abc import Sequence

import numpy as np

from graphparse.learning.templates import Events
from graphparse.learning.words import Words
from graphparse.settings import MAX_WORDS
from treeconv.jit import kernel

BETWEEN = 12  # the commonest coarse tags each have a field: whether one lies between the two words
FIELDS = (
    "p",
    "a",
    "side",
    "distance",
    "like_p",
    "like_a",
    "between",
    *(f"between{k}" for k in range(BETWEEN)),
)
_BUCKETS = np.searchsorted([1, 2, 3, 4, 5, 6, 8, 11, 15, 21], np.arange(MAX_WORDS + 2), "right").astype(
    np.int32
)


def distance(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """How far the other node lies to the right, in buckets, and negative to the left."""
    gap = other - one
    return np.sign(gap) * _BUCKETS[np.minimum(np.abs(gap), MAX_WORDS + 1)]


def arc_events(
    words: Words, predicate: np.ndarray, argument: np.ndarray, extra: Sequence[str] = ()
) -> Events:
    """Events with FIELDS, and room for the caller's `extra` fields."""
    values = np.empty((len(predicate), len(FIELDS) + len(extra)), np.int32)
    values[:, 0], values[:, 1] = predicate, argument
    _describe(values, words["coarse"].copy(), words["supertag"].copy(), _BUCKETS)
    return Events((*FIELDS, *extra), values, words)


@kernel
def _describe(values: np.ndarray, coarse: np.ndarray, supertag: np.ndarray, buckets: np.ndarray) -> None:
    for arc in range(len(values)):
        p, a = values[arc, 0], values[arc, 1]
        side, like_p, like_a, between = 1 if a > p else -1, 0, 0, 0
        for word in range(min(p, a) + 1, max(p, a)):
            like_p += coarse[word] == coarse[p]
            like_a += supertag[word] == supertag[a]
            between |= 1 << coarse[word]
        values[arc, 2], values[arc, 3] = side, side * buckets[abs(a - p)]
        values[arc, 4], values[arc, 5], values[arc, 6] = min(like_p, 3), min(like_a, 3), between
        for tag in range(BETWEEN):
            values[arc, 7 + tag] = between >> tag & 1
