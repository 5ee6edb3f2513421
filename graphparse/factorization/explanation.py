"""Why an arc was chosen: each factor's score for it, and what weighed most in those."""

from collections.abc import Sequence
from typing import Any, cast

import numpy as np

from graphparse.decoding.problem import AC, NONE, PC, TA, Solution, parts_of
from graphparse.factorization.scorer import Explicable, Scored
from graphparse.settings import FACTORS

HEAVIEST = 5


def explanations(scored: Scored, solution: Solution, active: Sequence[str]) -> list[dict[str, Any]]:
    """Explain each chosen arc.

    A Markov model's score for an arc includes the window that chose it. TA's is that of the tree edge
    which yields the arc, or 0 if none does.
    """
    reading, problem, scores, _ = scored
    used = parts_of(problem, solution, scores.windows)
    by_factor = np.zeros((len(FACTORS), len(problem.predicate) + 1))
    by_factor[:TA, :-1] = scores.arcs
    for side in (PC, AC):
        windows = problem.windows(side)
        np.add.at(by_factor[side], problem.chains.arcs[windows, 0], (used.windows * scores.windows)[windows])
    np.add.at(by_factor[TA], problem.edge_arcs, (used.edges * scores.edges)[:, :NONE])
    return [
        {
            "explanation": {
                "factors": {name: round(float(by_factor[FACTORS.index(name), arc]), 3) for name in active},
                "features": features,
            }
        }
        for arc, features in zip(
            np.flatnonzero(solution.arcs),
            cast(Explicable, reading).explain(scored, solution, active),
            strict=True,
        )
    ]


def heaviest(weights: np.ndarray) -> list[tuple[int, float]]:
    """The place and the rounded weight of the contributions that are furthest from 0."""
    places = np.argsort(-np.abs(weights), kind="stable")[:HEAVIEST]
    return [(place, round(float(weights[place]), 3)) for place in places]
