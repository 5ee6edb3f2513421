"""Decoding as the options ask: the dual loop, then the integer program or a user's factors."""

from collections.abc import Sequence

from graphparse.decoding.dual import decode
from graphparse.decoding.extra import add_factors
from graphparse.decoding.own_factors import Categories, CategoryFactor, Factor
from graphparse.decoding.problem import Parts, Problem, Solution
from graphparse.settings import ParseOptions


def solve(
    problem: Problem,
    scores: Parts,
    factors: Sequence[int],
    options: ParseOptions,
    extra: Sequence[Sequence[Factor | CategoryFactor]] = (),
    categories: Categories | None = None,
) -> Solution:
    """`extra`, if given, holds each sentence's further factors. Those that read `categories` settle them."""
    solution = decode(problem, scores, factors, options.max_iterations)
    if options.exact and not solution.exact.all():
        from graphparse.decoding.exact import close_gaps  # scipy.optimize is slow to import

        close_gaps(problem, scores, factors, solution, options.time_limit)
    if any(extra):
        add_factors(problem, scores, factors, extra, solution, options.max_iterations, categories)
    return solution
