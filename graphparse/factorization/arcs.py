"""The arcs of a batch: candidates, sorted integer keys, and the problem over them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from graphparse.decoding.problem import Problem, make_problem
from graphparse.graph import Graph

NO_KEYS = np.empty(0, np.int64)


class Candidates(NamedTuple):
    """Arcs between nodes, sorted by predicate and then argument."""

    predicate: np.ndarray
    argument: np.ndarray
    odds: np.ndarray  # the pruner's log odds
    framing: float = -np.inf  # above these odds, an arc brings tree edges with it
    most: np.ndarray | None = None  # int32[2, nodes]: how many arcs PC, and AC, may choose at each

    def take(self, chosen: np.ndarray) -> "Candidates":
        return Candidates(self.predicate[chosen], self.argument[chosen], self.odds[chosen], *self[3:])

    def keys(self, nodes: int) -> np.ndarray:
        return self.predicate.astype(np.int64) * nodes + self.argument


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


def problem_over(
    candidates: Candidates,
    starts: np.ndarray,
    order: int,
    required: np.ndarray = NO_KEYS,
    forbidden: np.ndarray = NO_KEYS,
) -> Problem:
    """A constraint only takes graphs away: the tree edges stay as they are, as do the other candidates."""
    predicate, argument, odds, framing, _ = candidates
    if not (len(required) or len(forbidden)):
        return make_problem(starts, predicate, argument, order, framing=odds > framing)
    nodes = int(starts[-1])
    free = candidates.keys(nodes)
    keys = np.union1d(free, required)
    marks = (np.isin(keys, some) for some in (required, free[odds > framing], forbidden))
    return make_problem(starts, *np.divmod(keys, nodes), order, *marks)
