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
        sizes = starts[1:] - starts[:-1]
        ends = sizes.repeat(sizes).cumsum(dtype=np.int64)
        return cls(starts, ends - starts[1:].repeat(sizes), np.empty(ends[-1], np.float32))

    def of(self, predicate: np.ndarray, argument: np.ndarray) -> np.ndarray:
        return self.values[self.rows[predicate] + argument]

    def prune(self, floor: float, framing: float = -np.inf, best: int = BEST) -> Candidates:
        arcs = np.empty((2, 2 * best * len(self.rows) + np.count_nonzero(self.values > 0)), np.int32)
        predicate, argument = arcs[:, : _list_best(self, np.float32(floor), best, arcs)]
        return Candidates(predicate, argument, self.of(predicate, argument), framing)


@kernel
def _list_best(odds: PairOdds, floor: np.float32, best: int, arcs: np.ndarray) -> int:
    """Of equal odds, the earlier ranks higher."""
    starts, rows, values = odds
    count = 0
    for sentence in range(len(starts) - 1):
        root, stop = starts[sentence], starts[sentence + 1]
        for p in range(root, stop):
            for a in range(root + 1, stop):
                value, as_predicate, as_argument = values[np.uint64(rows[p] + a)], 0, 0
                if not value > floor:
                    continue
                for other in range(root, root if value > 0 else stop):
                    along, across = values[np.uint64(rows[p] + other)], values[np.uint64(rows[other] + a)]
                    as_predicate += (along > value) | ((along == value) & (other < a))
                    as_argument += (across > value) | ((across == value) & (other < p))
                has_room = value >= REMOTE or max(as_predicate, as_argument) < MOST
                if min(as_predicate, as_argument) < best and has_room:
                    arcs[0, count], arcs[1, count] = p, a
                    count += 1
    return count
