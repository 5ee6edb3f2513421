"""The fields that every linear model of arcs sees."""

from collections.abc import Sequence

import numpy as np

from graphparse.learning.templates import Events
from graphparse.learning.words import Words
from graphparse.settings import MAX_WORDS
from treeconv.jit import inlined, kernel, widen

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
_BUCKETS = np.searchsorted([1, 2, 3, 4, 5, 6, 8, 11, 15, 21], np.arange(MAX_WORDS + 1), "right")


@inlined
def sign(value: int) -> int:
    return (value > 0) - (value < 0)


@inlined
def distance(one: int, other: int) -> int:
    """How far another node of the sentence lies to the right, in buckets, and negative to the left."""
    return _BUCKETS[other - one] if other >= one else -_BUCKETS[one - other]


def blank(words: Words, fields: tuple[str, ...], count: int) -> Events:
    """Events for a kernel to fill in."""
    return Events(fields, np.empty((count, len(fields)), np.int32), words)


def arc_events(
    words: Words, predicate: np.ndarray, argument: np.ndarray, extra: Sequence[str] = ()
) -> Events:
    """Events with FIELDS, and room for the caller's `extra` fields."""
    events = blank(words, (*FIELDS, *extra), len(predicate))
    ends = np.ascontiguousarray(predicate, np.int32), np.ascontiguousarray(argument, np.int32)
    _describe(*ends, words["coarse"].copy(), words["supertag"].copy(), events.values)
    return events


@kernel
def _describe(
    predicate: np.ndarray, argument: np.ndarray, coarse: np.ndarray, supertag: np.ndarray, values: np.ndarray
) -> None:
    for arc in range(len(values)):
        p, a = widen(predicate[arc]), widen(argument[arc])
        side, like_p, like_a, between = 1 if a > p else -1, 0, 0, 0
        for word in range(min(p, a) + 1, max(p, a)):
            like_p += coarse[word] == coarse[p]
            like_a += supertag[word] == supertag[a]
            between |= 1 << coarse[word]
        values[arc, 0], values[arc, 1], values[arc, 2], values[arc, 3] = p, a, side, distance(p, a)
        values[arc, 4], values[arc, 5], values[arc, 6] = min(like_p, 3), min(like_a, 3), between
        for tag in range(BETWEEN):
            values[arc, 7 + tag] = between >> tag & 1
