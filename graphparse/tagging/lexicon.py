"""What is known of a word out of context: the tags that it usually has, and its word clusters."""

from dataclasses import dataclass

import numpy as np

from graphparse.learning.spelling import hash_text
from graphparse.learning.words import COLUMNS, LEXICAL, Words
from treeconv.jit import kernel

MIN_COUNT = 4  # a rarer word's entry would give its tag away in training, and be missing afterwards
MIN_SHARE = 0.1  # of a word's occurrences, for a tag to be usual
_WORD, _FIRST = COLUMNS["word"], COLUMNS[LEXICAL[0]]


@dataclass(frozen=True, eq=False)
class Lexicon:
    keys: np.ndarray  # int32[entries], sorted: the `word` column
    values: np.ndarray  # int32[entries, LEXICAL]; 0 where nothing is known

    def __post_init__(self) -> None:
        if not len(self.keys) or self.values.shape != (len(self.keys), len(LEXICAL)):
            raise ValueError("the lexicon's arrays don't match")

    @classmethod
    def of(cls, words: Words, tags: np.ndarray, clusters: dict[str, tuple[int, int]]) -> "Lexicon":
        seen, word, totals = np.unique(words["word"][words.nodes], return_inverse=True, return_counts=True)
        width = tags.max() + 2
        pairs, counts = np.unique(word * width + tags + 1, return_counts=True)
        word, tag = np.divmod(pairs, width)
        usual = (totals[word] >= MIN_COUNT) & (counts >= MIN_SHARE * totals[word])
        codes = np.array([hash_text(str(number)) for number in range(width)])
        tag_sets = np.unique(np.bincount(word, codes[tag] * usual), return_inverse=True)[1]
        clustered = np.array([hash_text(text) for text in clusters], np.uint32).view(np.int32)
        frequent = totals >= MIN_COUNT
        keys = np.unique(np.concatenate((seen[frequent], clustered, seen[:1])))
        values = np.zeros((len(keys), len(LEXICAL)), np.int32)
        values[np.searchsorted(keys, seen[frequent]), 0] = tag_sets[frequent] + 1
        values[np.searchsorted(keys, clustered), 1:] = np.array(list(clusters.values())).reshape(-1, 2) + 1
        return cls(keys, values)

    def apply(self, words: Words) -> None:
        _look_up(self.keys, self.values, words.nodes, words.table)


@kernel
def _look_up(keys: np.ndarray, values: np.ndarray, nodes: np.ndarray, table: np.ndarray) -> None:
    for node in nodes:
        wanted, entry, left = table[node, _WORD], 0, len(keys)
        while left > 1:
            entry += left // 2 * (keys[entry + left // 2] <= wanted)
            left -= left // 2
        for column in range(values.shape[1]):
            table[node, _FIRST + column] = values[entry, column] * (keys[entry] == wanted)
