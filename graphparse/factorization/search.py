"""Decoding as the options ask, for any scorer."""

from collections.abc import Sequence

from graphparse.decoding.dual import decode
from graphparse.decoding.problem import AC, PC, TA, Parts, Problem, Solution
from graphparse.settings import FACTORS, ParseOptions


def numbers(factors: Sequence[str]) -> list[int]:
    return [FACTORS.index(factor) for factor in factors]


def weigh(problem: Problem, scores: Parts, weights: Sequence[float]) -> Parts:
    """Multiply each factor's scores by its weight: the paper's wp, wa and wt."""
    if all(weight == 1 for weight in weights):
        return scores
    weighted = Parts(
        scores.arcs.copy(), scores.windows.copy(), scores.edges * weights[TA], scores.siblings * weights[TA]
    )
    for side in (PC, AC):
        weighted.arcs[side] *= weights[side]
        weighted.windows[problem.windows(side)] *= weights[side]
    return weighted


def search(problem: Problem, scores: Parts, active: Sequence[str], options: ParseOptions) -> Solution:
    factors = numbers(active)
    solution = decode(problem, scores, factors, options.max_iterations)
    if options.exact and not solution.exact.all():
        from graphparse.decoding.exact import close_gaps  # scipy.optimize is slow to import

        close_gaps(problem, scores, factors, solution, options.time_limit)
    return solution
