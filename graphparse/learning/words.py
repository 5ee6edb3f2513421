"""A batch of sentences as a table of integers, so that no string is touched for any arc."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, pairwise

import numpy as np

from graphparse.learning.spelling import SPELLING, spell
from treeconv.jit import kernel

LEXICAL = ("usual", "cluster", "family")
# Filled in this order, each from those before it: by the tagger (2), the supertagger (3), the tree parser
# (`head`) and, once the graph is decoded, the labeller (`category`).
PREDICTED = ("tag", "coarse", "supertag", "runner_up", "certainty", "category", "head")
COLUMNS = {name: index for index, name in enumerate(SPELLING + LEXICAL + PREDICTED)}
WINDOW = 3  # templates may look this many words to either side
NOTHING = -1  # the node that stands for no word: the table's last row
ROOT = -2  # the root's value in the predicted columns, as NOTHING is that row's


@dataclass(frozen=True)
class Words:
    """Nodes are numbered through the batch, each sentence's virtual root first."""

    starts: np.ndarray  # int32[sentences + 1]: each sentence's root
    table: np.ndarray  # int32[nodes + 1, COLUMNS]; taggers fill in the predicted columns
    around: np.ndarray  # int32[nodes + 1, 2 * WINDOW + 1]: each node's neighbours, or NOTHING
    root: np.ndarray  # int32[nodes]: the root of each node's sentence
    nodes: np.ndarray  # int32[words]: the nodes that are words
    places: np.ndarray  # the same as intp, by which numpy indexes several times as fast

    @classmethod
    def of(cls, sentences: Sequence[Sequence[str]]) -> "Words":
        forms = list(chain.from_iterable(sentences))
        table = np.zeros((len(forms) + len(sentences) + 1, len(COLUMNS)), np.int32)
        words = cls._around(table, [len(sentence) + 1 for sentence in sentences])
        table[words.starts], table[NOTHING] = ROOT, NOTHING
        table[words.places, : len(SPELLING)] = spell(forms, list(map(str.lower, forms))).view(np.int32)
        return words

    @classmethod
    def _around(cls, table: np.ndarray, sizes: list[int]) -> "Words":
        starts, nodes = np.array([0, *accumulate(sizes)], np.int32), len(table) - 1
        around = np.empty((nodes + 1, 2 * WINDOW + 1), np.int32)
        found = starts, around, np.empty(nodes, np.int32), np.empty(nodes - len(sizes), np.int32)
        _place(*found)
        return cls(starts, table, *found[1:], found[-1].astype(np.intp))

    def __len__(self) -> int:
        return len(self.starts) - 1

    def __getitem__(self, column: str) -> np.ndarray:
        """A column, by node."""
        return self.table[:, COLUMNS[column]]

    def __setitem__(self, column: str, values: np.ndarray | Sequence[int] | int) -> None:
        """Set a column from one value for each word, or for all."""
        self.table[:, COLUMNS[column]][self.places] = values

    def take(self, sentences: np.ndarray) -> "Words":
        """A copy of some of the sentences."""
        rows = ranges(self.starts[sentences], self.starts[sentences + 1])
        return self._around(self.table[np.append(rows, NOTHING)], np.diff(self.starts)[sentences].tolist())

    def word_indices(self, sentences: np.ndarray) -> np.ndarray:
        """Where some sentences' words lie in an array with one value for each word."""
        return ranges(self.starts[sentences] - sentences, self.starts[sentences + 1] - sentences - 1)

    def split(self, values: list) -> list[list]:
        """Cut one value for each word into one list for each sentence."""
        bounds = [root - before for before, root in enumerate(self.starts.tolist())]
        return [values[start:stop] for start, stop in pairwise(bounds)]


@kernel
def _place(starts: np.ndarray, around: np.ndarray, root: np.ndarray, words: np.ndarray) -> None:
    for place in range(2 * WINDOW + 1):
        around[len(root), place] = NOTHING
    for sentence in range(len(starts) - 1):
        first, stop = starts[sentence], starts[sentence + 1]
        for node in range(first, stop):
            root[node] = first
            if node > first:
                words[node - sentence - 1] = node
            for near in range(node - WINDOW, node + WINDOW + 1):
                around[node, near - node + WINDOW] = near if first <= near < stop else NOTHING


def ranges(starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
    """Concatenate `range(start, stop)` for each pair."""
    sizes = stops - starts
    return np.arange(sizes.sum()) + np.repeat(stops - np.cumsum(sizes), sizes)
