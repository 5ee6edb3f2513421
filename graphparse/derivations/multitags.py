"""A few likely categories for each word: what a chart is built over."""

from typing import NamedTuple

import numpy as np

from treeconv.jit import inlined, kernel, widen

MAX_CANDIDATES = 32  # for one word, however unsure the model is
BLOCK = 16  # classes


class Multitags(NamedTuple):
    """The categories of node n lie at `starts[n]:starts[n + 1]`, the likeliest first."""

    starts: np.ndarray  # int32[nodes + 1]
    categories: np.ndarray  # int32[candidates]
    odds: np.ndarray  # float32[candidates]: the log of the probability over that of the word's best

    @classmethod
    def of(
        cls,
        scores: np.ndarray,
        floor: float | np.ndarray,
        classes: np.ndarray | None = None,
        most: int | None = None,
    ) -> "Multitags":
        """Keep the classes whose log odds against a node's best are `floor` or more.

        Args:
            scores: [nodes, classes], log probabilities give or take a constant for each node.
            floor: One for all nodes, or one for each.
            classes: The category of each class, or -1 to pass it over. By default its own number. Columns
                beyond these are passed over too.
            most: How many a node may have, by default MAX_CANDIDATES.
        """
        most = most or MAX_CANDIDATES
        (nodes, width), room = scores.shape, len(scores) * most + 1
        found = cls(np.zeros(nodes + 1, np.int32), np.empty(room, np.int32), np.empty(room, np.float32))
        classes = np.arange(width, dtype=np.int32) if classes is None else classes
        if len(classes) > width:
            raise ValueError("there must be a score for each class")
        scores, floors = np.ascontiguousarray(scores, np.float32), np.empty(nodes, np.float32)
        floors[:] = floor
        _choose(scores, scores.argmax(axis=1), floors, classes, most, found)
        return cls(found.starts, found.categories[: found.starts[-1]], found.odds[: found.starts[-1]])

    @classmethod
    def gather(cls, nodes: int, owners: np.ndarray, categories: np.ndarray, odds: np.ndarray) -> "Multitags":
        """From a row for each candidate. Those of one owner stay in their order."""
        order = np.argsort(owners, kind="stable")
        starts = np.bincount(owners + 1, minlength=nodes + 1).cumsum(dtype=np.int32)
        return cls(starts, categories[order].astype(np.int32), odds[order].astype(np.float32))

    def owners(self) -> np.ndarray:
        """Each candidate's node."""
        return np.repeat(np.arange(len(self.starts) - 1), np.diff(self.starts))

    def bound(self, given: np.ndarray) -> "Multitags":
        """Leave each node only the category that it is given, unless that is -1."""
        owners, nodes = self.owners(), np.flatnonzero(given >= 0)
        free = given[owners] < 0
        columns = (owners, nodes), (self.categories, given[nodes]), (self.odds, np.zeros(len(nodes)))
        return self.gather(len(given), *(np.concatenate((old[free], new)) for old, new in columns))


@kernel
def _choose(
    scores: np.ndarray, best: np.ndarray, floors: np.ndarray, classes: np.ndarray, most: int, found: Multitags
) -> None:
    """Insertion sort of the classes that pass the floor. `best` has each node's highest column."""
    starts, categories, odds = found
    for node in range(len(scores)):
        row, first = scores[node], widen(starts[node])
        stop, least = first, np.float32(-np.inf)
        if best[node] < len(classes) and classes[best[node]] >= 0:
            least = row[best[node]] + min(floors[node], np.float32(0))
        for block in range(0, len(classes), BLOCK):
            if block + BLOCK <= len(row) and not _reaches(row, block, least):
                continue
            for column in range(block, min(block + BLOCK, len(classes))):
                if not row[column] < least and classes[column] >= 0:
                    place = stop
                    while place > first and odds[place - 1] < row[column]:
                        odds[place], categories[place] = odds[place - 1], categories[place - 1]
                        place -= 1
                    odds[place], categories[place] = row[column], classes[column]
                    stop, least = min(stop + 1, first + most), max(least, odds[first] + floors[node])
                    if stop - first == most:
                        least = max(least, odds[stop - 1])
        while stop > first + 1 and odds[stop - 1] < least:
            stop -= 1
        for place in range(stop - 1, first - 1, -1):
            odds[place] -= odds[first]
        starts[node + 1] = stop


@inlined
def _reaches(row: np.ndarray, block: int, least: np.float32) -> bool:
    """Whether any score of a block is worth a look. With no branch, it takes a few instructions."""
    below = True
    for column in range(BLOCK):
        below &= row[np.uint64(block + column)] < least
    return not below
