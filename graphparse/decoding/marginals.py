"""The Markov models as distributions: how likely each window is, by the forward-backward algorithm."""

import numpy as np

from graphparse.decoding.markov import Chains
from graphparse.decoding.problem import Parts, Problem
from treeconv.jit import inlined, kernel


def window_chances(problem: Problem, scores: Parts, side: int) -> np.ndarray:
    """The probability of each window of one side, if that side chooses alone."""
    windows, nodes = problem.windows(side), int(problem.starts[-1])
    whole = scores.windows[windows] + np.append(scores.arcs[side], 0)[problem.chains.arcs[windows, 0]]
    return window_marginals(problem.chains, side * nodes, (side + 1) * nodes, whole)


def window_marginals(chains: Chains, start: int, stop: int, scores: np.ndarray) -> np.ndarray:
    """The probability of each window in a range of chains, when a path's is the softmax of its score.

    `scores` has one for each window in the range, its arc's included. A window at -inf is on no path.
    """
    scores = np.ascontiguousarray(scores, np.float64)
    if len(scores) != chains.first[stop] - chains.first[start]:
        raise ValueError("there must be one score for each window")
    found = np.zeros(len(scores))
    _forward_backward(chains, start, stop, scores, np.empty((2, chains.states)), found)
    return found


@inlined
def _log_sum(one: float, other: float) -> float:
    high, low = max(one, other), min(one, other)
    return high + np.log1p(np.exp(low - high)) if low > high - 30 else high


@kernel
def _forward_backward(
    chains: Chains, start: int, stop: int, scores: np.ndarray, sums: np.ndarray, found: np.ndarray
) -> None:
    """`before[state]` is the log of the sum over the paths that reach it, and `after` of those that leave."""
    before, after, offset = sums[0], sums[1], chains.first[start]
    for chain in range(start, stop):
        first, last = chains.first[chain], chains.first[chain + 1] - 1
        end = chains.target[last]
        for state in range(end + 1):
            before[state] = after[state] = -np.inf
        before[0] = after[end] = 0.0
        for window in range(first, last + 1):
            source, target = chains.source[window], chains.target[window]
            before[target] = _log_sum(before[target], before[source] + scores[window - offset])
        if before[end] == -np.inf:
            continue
        for window in range(last, first - 1, -1):
            source, onward = chains.source[window], scores[window - offset] + after[chains.target[window]]
            after[source] = _log_sum(after[source], onward)
            found[window - offset] = np.exp(before[source] + onward - before[end])
