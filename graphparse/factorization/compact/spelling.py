"""A word as rows of one table of vectors: its own if it has one, and hashed ones for affixes and shape."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import chain, count, repeat

import numpy as np

from graphparse.learning.spelling import SPELLING, spell
from treeconv.jit import kernel, widen

HASHED = ("prefix1", "prefix3", "suffix1", "suffix2", "suffix3", "suffix4", "shape", "stem")
UNKNOWN = 0  # the row of a word that has none of its own
MOST_WORDS = 40_000

_COLUMNS = np.array([SPELLING.index(name) for name in HASHED])
_SHIFTS = 7919 * _COLUMNS  # or equal affixes would share a row


class Speller:
    """The table holds UNKNOWN, the vocabulary, the hashed rows, "no tag", and each tag."""

    def __init__(self, vocabulary: Sequence[str], hashed: int, tags: int):
        self.index = {word: row for row, word in enumerate(vocabulary, 1)}
        self.hashed, self.first_tag = hashed, 2 + len(vocabulary) + hashed
        self.size = self.first_tag + tags

    def rows(self, sentences: Iterable[Sequence[str]], tags: np.ndarray | int = -1) -> np.ndarray:
        """Return int32[words, 2 + len(HASHED)]. `tags` has a class for each word, or -1."""
        numbers: dict[str, int] = defaultdict(count().__next__)  # most words of a batch are repeats
        places = np.fromiter(map(numbers.__getitem__, chain.from_iterable(sentences)), np.intp)
        forms = list(numbers)
        lowered, rows = list(map(str.lower, forms)), np.empty((len(forms), 2 + len(HASHED)), np.int32)
        rows[:, 0] = list(map(self.index.get, lowered, repeat(UNKNOWN)))
        _place(spell(forms, lowered), self.first_tag - 1 - self.hashed, self.hashed, rows)
        rows = rows.take(places, axis=0)
        rows[:, -1] = self.first_tag + tags
        return rows


@kernel
def _place(hashes: np.ndarray, first: int, size: int, rows: np.ndarray) -> None:
    """Spread the hashes over `size` rows of the table."""
    for word in range(len(hashes)):
        for at in range(len(_COLUMNS)):
            shifted = np.uint64(hashes[word, _COLUMNS[at]] + _SHIFTS[at])
            rows[word, 1 + at] = first + widen(shifted % np.uint64(size))


def vocabulary_of(sentences: Iterable[Sequence[str]], fewest: int) -> tuple[str, ...]:
    counts = Counter(word.lower() for words in sentences for word in words)
    return tuple(word for word, count in counts.most_common(MOST_WORDS) if count >= fewest)
