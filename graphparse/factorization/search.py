"""Decoding as the options ask, for any scorer."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from graphparse.decoding.own_factors import Categories, CategoryFactor, Factor, check_factor
from graphparse.decoding.problem import AC, PC, TA, Parts, Problem, Solution
from graphparse.decoding.solving import solve
from graphparse.errors import warn
from graphparse.factorization.arcs import Candidates
from graphparse.factorization.scorer import Scored
from graphparse.graph import Graph
from graphparse.settings import FACTORS, ParseOptions


def numbers(factors: Sequence[str]) -> list[int]:
    return [FACTORS.index(factor) for factor in factors]


def weigh(problem: Problem, scores: Parts, weights: Sequence[float]) -> Parts:
    """Multiply each factor's scores by its weight: the paper's wp, wa and wt."""
    if all(weight == 1 for weight in weights):
        return scores
    of_trees = (array * weights[TA] for array in scores.owned_by(TA, problem))
    weighted = Parts(scores.arcs.copy(), scores.windows.copy(), *of_trees)
    for side in (PC, AC):
        weighted.arcs[side] *= weights[side]
        weighted.windows[problem.windows(side)] *= weights[side]
    return weighted


def search(
    problem: Problem,
    scores: Parts,
    active: Sequence[str],
    options: ParseOptions,
    extra: Sequence[Sequence[Factor | CategoryFactor]] = (),
    categories: Categories | None = None,
) -> Solution:
    solution = solve(problem, scores, numbers(active), options, extra, categories)
    if extra and (solution.score == -np.inf).any():
        warn("where no graph was found that the extra factors allow, they are ignored and the score is -inf")
    return solution


def search_with_extra(
    scored: Scored,
    graphs: Sequence[Graph],
    names: Sequence[str],
    active: Sequence[str],
    options: ParseOptions,
) -> tuple[Scored, Solution]:
    """Search with each sentence's extra factors, which know the categories by their `names`.

    The solution is to be labelled under the scores that come back, which hold any categories that they chose.
    """
    extra = extra_factors(scored.problem, scored.reading.candidates, graphs, active, options)
    categories = Categories.of(scored.frames, names) if extra and scored.frames and names else None
    solution = search(scored.problem, scored.scores, active, options, extra, categories)
    return scored._replace(scores=categories.pinned(scored.scores)) if categories else scored, solution


def extra_factors(
    problem: Problem,
    candidates: Candidates,
    graphs: Sequence[Graph],
    active: Sequence[str],
    options: ParseOptions,
) -> list[list[Factor]]:
    """Each sentence's factors beyond PC, AC and TA: the user's, and the paper's limits on a word's arcs."""
    if not options.extra_factors and candidates.most is None:
        return []
    extra = [[_factor_for(graph, given) for given in options.extra_factors] for graph in graphs]
    for side, ends in ((PC, problem.predicate), (AC, problem.argument)):
        if candidates.most is not None and FACTORS[side] in active:
            required = np.bincount(ends[problem.required], minlength=problem.starts[-1])
            limits = np.split(np.maximum(candidates.most[side], required), problem.starts[1:-1])
            for factors, most in zip(extra, limits, strict=True):
                factors.append(_AtMost(most, 1 - side))
    return extra


def _factor_for(graph: Graph, given: Any) -> Factor:
    makes_one = isinstance(given, type) or (callable(given) and not hasattr(given, "best"))
    factor = given(Graph(list(graph.words), graph.tags and list(graph.tags))) if makes_one else given
    check_factor(factor)
    return factor


class _AtMost(NamedTuple):
    """No node has more than its `most` arcs along an axis of the adjacency array."""

    most: np.ndarray
    axis: int

    def score(self, adjacency: np.ndarray) -> float:
        return 0.0 if (adjacency.sum(self.axis) <= self.most).all() else -np.inf

    def best(self, scores: np.ndarray) -> np.ndarray:
        rank = (-scores).argsort(self.axis).argsort(self.axis)
        return (scores > 0) & (rank < np.expand_dims(self.most, self.axis))
