"""The supertagger: each word's lexical category, with probabilities, from left to right.

A category often depends on a distant verb or preposition. To find those in any tag set, the tags whose
words vary most in supertag are called pivots, and a word's features see the pivots on either side.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from graphparse.learning.classifier import classify, fit, log_probabilities
from graphparse.learning.folds import folds
from graphparse.learning.learner import Learner, epochs_for, table_size
from graphparse.learning.model import Linear
from graphparse.learning.templates import Events, table
from graphparse.learning.words import COLUMNS, NOTHING, Words
from graphparse.settings import MAX_WORDS
from graphparse.tagging.tagger import COARSE_TAGS
from treeconv.jit import kernel

TEMPLATES = table("""
    w.tag, w.word w.tag, w.stem w.coarse, w.suffix3 w.tag, w.shape w.tag
    w-1.word w.tag, w+1.word w.tag, w+2.word w.coarse, w-1.word w.word, w.word w+1.word
    w.word w-1.tag, w.word w+1.tag, w.stem w+1.coarse w+2.coarse
    w.tag w+1.tag, w-1.tag w.tag w+1.tag, w-2.tag w-1.tag w.tag, w.tag w+1.tag w+2.tag
    w.tag w+1.coarse w+2.coarse w+3.coarse, w.tag w+1.shape w+2.shape
    w.tag next.tag w+1.coarse, w.stem next.tag, w.tag next.word, w.stem next.word, w.tag next.tag after.tag
    w.word verb.tag gap, w.tag verb.tag verb-1.coarse gap, w.word next-1.stem
    w.word last.stem, w.word last.supertag w-1.coarse, w.tag last.supertag w+1.coarse, w.tag last.word
    w.word governor.stem, w.tag governor.supertag last.tag
    w-1.supertag w.tag, w-1.supertag w.word, w-2.supertag w-1.supertag w.coarse, w-1.supertag w.tag w+1.tag
    w.usual w.tag, w.usual w+1.usual w-1.supertag
    w.cluster w.tag, w.family w.tag w+1.coarse, w+1.family w.word, w-1.family w.word
""")
RATE, DAMPING = 0.2, 0.5
CERTAINTIES = np.array([0.5, 0.7, 0.9, 0.98], np.float32)
PIVOT_BITS = 1.5  # the entropy of supertags from which a coarse tag is a pivot
# The pivot and the verb before a word; the two pivots and the verb after it, and how far off that verb is.
FIELDS = ("w", "last", "governor", "next", "after", "verb", "gap")
_GAPS = np.searchsorted([1, 2, 3, 5, 8, 13], np.arange(MAX_WORDS + 1), "right").astype(np.int32)
_COARSE = COLUMNS["coarse"]


@dataclass(frozen=True, eq=False)
class Supertagger:
    """Fills `supertag`, `runner_up` and `certainty` in a table that has its tags."""

    supertags: tuple[str, ...]
    pivots: np.ndarray  # int32[COARSE_TAGS]: 1 for a pivot, and 2 for the most varied of all (the verbs)
    model: Linear

    def __post_init__(self) -> None:
        if self.model.width != len(self.supertags) or self.pivots.shape != (COARSE_TAGS,):
            raise ValueError("the supertagger does not fit its supertags")

    def apply(self, words: Words) -> None:
        choices = classify(self.model, _events(words, self.pivots), "supertag")
        words["certainty"] = CERTAINTIES.searchsorted(choices.probability)
        words["runner_up"] = np.where(choices.probability < CERTAINTIES[-1], choices.second, NOTHING)

    def scores(self, words: Words) -> np.ndarray:
        """float32[nodes, supertags]: log probabilities, for a table that it has been applied to."""
        return log_probabilities(self.model, _events(words, self.pivots))


def train_supertagger(
    words: Words, supertags: tuple[str, ...], gold: np.ndarray, random: np.random.Generator
) -> Supertagger:
    """`gold` has an index into `supertags` for each word, or -1."""
    counts = np.zeros((COARSE_TAGS, len(supertags) + 1))
    np.add.at(counts, (words["coarse"][words.nodes], gold), 1)
    shares = counts / (counts.sum(axis=1, keepdims=True) + 1)
    entropy = -(shares * np.log2(shares + 1e-12)).sum(axis=1)
    pivots = (entropy >= PIVOT_BITS).astype(np.int32)
    pivots[np.argmax(entropy * (counts.sum(axis=1) >= 0.03 * len(gold)))] = 2
    learner = Learner(TEMPLATES, len(supertags), table_size(len(gold), 40, 5_000_000), RATE, DAMPING)
    model = fit(learner, _events(words, pivots), gold, epochs_for(len(gold)), random, "supertag")
    return Supertagger(supertags, pivots, model)


def jackknife_supertags(
    words: Words, supertags: tuple[str, ...], gold: np.ndarray, fold_count: int, random: np.random.Generator
) -> Iterator[tuple[Supertagger, np.ndarray]]:
    """Yield a supertagger for each fold, with the sentences that it has not seen."""
    for rest, held_out in folds(len(words), fold_count):
        yield train_supertagger(words.take(rest), supertags, gold[words.word_indices(rest)], random), held_out


def _events(words: Words, pivots: np.ndarray) -> Events:
    values = np.empty((len(words.nodes), len(FIELDS)), np.int32)
    _find_pivots(words.starts, words.table, pivots, _GAPS, values)
    return Events(FIELDS, values, words)


@kernel
def _find_pivots(
    starts: np.ndarray, table: np.ndarray, pivots: np.ndarray, gaps: np.ndarray, values: np.ndarray
) -> None:
    for sentence in range(len(starts) - 1):
        first, stop = starts[sentence] + 1, starts[sentence + 1]
        last = governor = following = after = verb = NOTHING
        for w in range(first, stop):
            row, level = values[w - sentence - 1], pivots[table[w, _COARSE]]
            row[0], row[1], row[2] = w, last, governor
            last, governor = w if level >= 1 else last, w if level == 2 else governor
        for w in range(stop - 1, first - 1, -1):
            row, level = values[w - sentence - 1], pivots[table[w, _COARSE]]
            row[3], row[4], row[5], row[6] = following, after, verb, 0 if verb == NOTHING else gaps[verb - w]
            if level >= 1:
                following, after, verb = w, following, w if level == 2 else verb
