"""A word as rows of one table of vectors: its own if it has one, and hashed ones for affixes and shape."""

import struct
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import chain, repeat

import numpy as np

from graphparse.learning.words import COLUMNS, SPELLING, spell

HASHED = ("prefix1", "prefix3", "suffix1", "suffix2", "suffix3", "suffix4", "shape", "stem")
UNKNOWN = 0  # the row of a word that has none of its own
MOST_WORDS = 40_000

_COLUMNS = [COLUMNS[name] for name in HASHED]
_UNPACK, _PACK = struct.Struct(f"{len(SPELLING)}I").unpack_from, struct.Struct(f"{1 + len(HASHED)}i4x").pack


class Speller:
    """The table holds UNKNOWN, the vocabulary, the hashed rows, "no tag", and each tag."""

    def __init__(self, vocabulary: Sequence[str], hashed: int, tags: int):
        self.index = {word: row for row, word in enumerate(vocabulary, 1)}
        self.hashed, self.first_tag = hashed, 2 + len(vocabulary) + hashed
        self.size = self.first_tag + tags

    def rows(self, sentences: Iterable[Sequence[str]], tags: np.ndarray | int = -1) -> np.ndarray:
        """Return int32[words, 2 + len(HASHED)]. `tags` has a class for each word, or -1."""
        found = bytearray().join(map(find_rows, repeat(self), chain.from_iterable(sentences)))
        rows = np.frombuffer(found, np.int32).reshape(-1, 2 + len(HASHED))
        rows[:, -1] = self.first_tag + tags
        return rows


@lru_cache(maxsize=1 << 16)
def find_rows(speller: Speller, form: str) -> bytes:
    hashes, first = _UNPACK(spell(form)), speller.first_tag - 1 - speller.hashed
    rows = [first + (hashes[column] + 7919 * column) % speller.hashed for column in _COLUMNS]
    return _PACK(speller.index.get(form.lower(), UNKNOWN), *rows)


def vocabulary_of(sentences: Iterable[Sequence[str]], fewest: int) -> tuple[str, ...]:
    counts = Counter(word.lower() for words in sentences for word in words)
    return tuple(word for word, count in counts.most_common(MOST_WORDS) if count >= fewest)
