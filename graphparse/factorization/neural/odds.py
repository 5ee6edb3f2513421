"""The log odds of an arc between any two nodes of a sentence, and the candidates that they leave."""

from typing import NamedTuple

import numpy as np

from graphparse.factorization.arcs import Candidates
from treeconv.jit import kernel

# An arc that is likelier than not always stays, however many a word has. Any other must be among the BEST of
# its predicate or of its argument. If its log odds are under REMOTE, it must also be among the MOST of both.
BEST, MOST, REMOTE = 8, 32, -5.0


class PairOdds(NamedTuple):
    starts: np.ndarray  # int32[sentences + 1]: each sentence's root
    rows: np.ndarray  # int64[nodes]: the odds of p -> a are at rows[p] + a
    values: np.ndarray  # float32: each sentence's square of [predicate, argument], one after another

    @classmethod
    def empty(cls, starts: np.ndarray) -> "PairOdds":
        rows = np.empty(starts[-1], np.int64)
        return cls(starts, rows, np.empty(_lay_out(starts, rows), np.float32))

    def of(self, predicate: np.ndarray, argument: np.ndarray) -> np.ndarray:
        return self.values.take(self.rows.take(predicate) + argument)

    def prune(self, floor: float, framing: float = -np.inf, best: int = BEST) -> Candidates:
        room, count = 0, 4 * len(self.rows)  # a guess, which the first try corrects
        while count > room:
            room = count
            found = np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room, np.float32)
            count = _list_best(self, float(floor), best, *found)
        return Candidates(found[0][:count], found[1][:count], found[2][:count], framing)


@kernel
def _lay_out(starts: np.ndarray, rows: np.ndarray) -> int:
    """Return the number of pairs."""
    size = 0
    for sentence in range(len(starts) - 1):
        root, stop = starts[sentence], starts[sentence + 1]
        for node in range(root, stop):
            rows[node] = size - root
            size += stop - root
    return size


@kernel
def _list_best(
    odds: PairOdds, floor: float, best: int, predicate: np.ndarray, argument: np.ndarray, kept: np.ndarray
) -> int:
    """Return how many there are, even if there is no room for all. Of equals, the earlier ranks higher."""
    starts, rows, values = odds
    count = 0
    for sentence in range(len(starts) - 1):
        root, stop = starts[sentence], starts[sentence + 1]
        for p in range(root, stop):
            for a in range(root + 1, stop):
                value, as_predicate, as_argument = values[np.uint64(rows[p] + a)], 0, 0
                if not value > np.float32(floor):
                    continue
                for other in range(root, root if value > 0 else stop):
                    along, across = values[np.uint64(rows[p] + other)], values[np.uint64(rows[other] + a)]
                    as_predicate += (along > value) | ((along == value) & (other < a))
                    as_argument += (across > value) | ((across == value) & (other < p))
                has_room = value >= REMOTE or max(as_predicate, as_argument) < MOST
                if min(as_predicate, as_argument) < best and has_room:
                    if count < len(kept):
                        predicate[count], argument[count], kept[count] = p, a, value
                    count += 1
    return count
