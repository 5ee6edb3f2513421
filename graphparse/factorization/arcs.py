"""The arcs of a batch: candidates, sorted integer keys, and the problem over them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from graphparse.decoding.problem import Problem, make_problem
from graphparse.graph import Graph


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


def is_obeyed(graph: Graph) -> bool:
    """Whether a parsed graph has all the arcs of its `require`, and none of its `forbid`."""
    if not (graph.require or graph.forbid):
        return True
    pairs = {arc[:2] for arc in graph.arcs}
    return pairs.issuperset(graph.require or ()) and pairs.isdisjoint(graph.forbid or ())


def problem_over(
    candidates: Candidates, starts: np.ndarray, order: int, constrained: Sequence[Graph] = ()
) -> Problem:
    """`constrained`, if given, holds each sentence's `require` and `forbid`.

    A constraint only takes graphs away: the tree edges stay as they are, and so do the other candidates.
    """
    predicate, argument, odds, framing, _ = candidates
    if not any(graph.require or graph.forbid for graph in constrained):
        return make_problem(starts, predicate, argument, order, framing=odds > framing)
    nodes = int(starts[-1])
    free, required = candidates.keys(nodes), keys_of(starts, (graph.require for graph in constrained))
    keys, forbidden = np.union1d(free, required), keys_of(starts, (graph.forbid for graph in constrained))
    marks = (np.isin(keys, some) for some in (required, free[odds > framing], forbidden))
    return make_problem(starts, *np.divmod(keys, nodes), order, *marks)
