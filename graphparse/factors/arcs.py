"""Arcs of a batch as sorted integer keys, and the fields that every model of arcs sees."""

from collections.abc import Iterable, Sequence

import numpy as np

from graphparse.graph import Graph
from graphparse.linear.templates import Events
from graphparse.linear.words import Words, ranges
from graphparse.system import MAX_WORDS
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


def keys_of(starts: np.ndarray, pairs: Iterable[Iterable[tuple[int, int]] | None]) -> np.ndarray:
    """Turn each sentence's (predicate, argument) word indices, -1 being the root, into sorted keys."""
    nodes = int(starts[-1])
    firsts = (starts[:-1] + 1).tolist()
    keys = [
        (first + p) * nodes + first + a
        for first, some in zip(firsts, pairs, strict=True)
        for p, a in some or ()
    ]
    return np.unique(np.array(keys, np.int64))


def gold_keys(starts: np.ndarray, graphs: Sequence[Graph]) -> np.ndarray:
    """The keys of the graphs' arcs and tops, less any loops, which no factor can give."""
    pairs = ([arc[:2] for arc in g.arcs if arc[0] != arc[1]] + [(-1, top) for top in g.tops] for g in graphs)
    return keys_of(starts, pairs)


def take_keys(words: Words, keys: np.ndarray, sentences: np.ndarray) -> np.ndarray:
    """The keys of some sentences, numbered as in `words.take(sentences)`."""
    nodes = len(words.root)
    roots, ends = (words.starts[at].astype(np.int64) for at in (sentences, sentences + 1))
    first, last = np.searchsorted(keys, roots * nodes), np.searchsorted(keys, ends * nodes)
    shift = np.repeat(np.cumsum(ends - roots) - ends, last - first)
    predicate, argument = np.divmod(keys[ranges(first, last)], nodes)
    return (predicate + shift) * (ends - roots).sum() + argument + shift


def constrain(keys: np.ndarray, starts: np.ndarray, graphs: Sequence[Graph]) -> tuple[np.ndarray, np.ndarray]:
    """Drop the forbidden arcs and add the required. Return the keys, and which of them are required."""
    if not any(graph.require or graph.forbid for graph in graphs):
        return keys, np.zeros(len(keys), np.bool_)
    required = keys_of(starts, (graph.require for graph in graphs))
    keys = np.union1d(np.setdiff1d(keys, keys_of(starts, (graph.forbid for graph in graphs))), required)
    return keys, np.isin(keys, required)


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
