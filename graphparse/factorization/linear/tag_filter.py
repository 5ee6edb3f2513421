"""The paper's own pruning (section 4.3), which goes by part-of-speech tags alone."""

from dataclasses import dataclass

import numpy as np

from graphparse.factorization.arcs import Candidates
from graphparse.learning.words import ROOT, Words, ranges


@dataclass(frozen=True, eq=False)
class TagFilter:
    """Tags are counted from the root's, and the last place serves all later ones."""

    pairs: np.ndarray  # bool[predicate's tag, argument's]: whether they may be joined
    most: np.ndarray | None = None  # int32[2, tag]: the arguments that a word may have, and the predicates

    def __post_init__(self) -> None:
        tags = len(self.pairs)
        if self.pairs.shape != (tags, tags) or (self.most is not None and self.most.shape != (2, tags)):
            raise ValueError("the tag filter's arrays have the wrong shape")

    def prune(self, words: Words) -> Candidates:
        tags, sizes = _tags(words, len(self.pairs)), np.diff(words.starts)
        stops = np.repeat(words.starts[1:], sizes)
        predicate = np.repeat(np.arange(len(tags), dtype=np.int32), stops - words.root - 1)
        argument = ranges(words.root + 1, stops).astype(np.int32)
        kept = (predicate != argument) & self.pairs[tags[predicate], tags[argument]].astype(np.bool_)
        found = self.weigh(words, predicate[kept], argument[kept])
        return found if self.most is None else found._replace(most=self.most[:, tags])

    def weigh(self, words: Words, predicate: np.ndarray, argument: np.ndarray) -> Candidates:
        """It has no opinion of the arcs that it lets through."""
        return Candidates(predicate, argument, np.zeros(len(predicate), np.float32))


NO_PRUNING = TagFilter(np.ones((1, 1), np.bool_))


def train_tag_filter(words: Words, gold: np.ndarray) -> TagFilter:
    """Allow what the arcs with the keys in `gold` have, and no more."""
    size = int(words["tag"].max()) - ROOT + 2
    tags = _tags(words, size)
    predicate, argument = np.divmod(gold, len(tags))
    pairs, most = np.zeros((size, size), np.bool_), np.zeros((2, size), np.int32)
    pairs[tags[predicate], tags[argument]] = True
    for record, ends in zip(most, (predicate, argument), strict=True):
        np.maximum.at(record, tags, np.bincount(ends, minlength=len(tags)))
    return TagFilter(pairs, most)


def _tags(words: Words, size: int) -> np.ndarray:
    return np.minimum(words["tag"][:-1] - ROOT, size - 1)
