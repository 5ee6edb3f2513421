"""Calibrated probabilities for arcs: logistic regression over the evidence for each, fitted on dev."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from graphparse.decoding.problem import NONE, Parts, Problem, Solution
from graphparse.evaluation.dependencies import dependencies
from graphparse.graph import Graph

PRIOR = 1.0  # the weight of the penalty that keeps a fit to a tiny dev set finite


@dataclass(frozen=True, eq=False)
class Calibration:
    weights: np.ndarray  # one for each kind of evidence, then the bias

    def check(self, kinds: int) -> None:
        if (
            self.weights.shape != (kinds + 1,)
            or self.weights.dtype.kind != "f"
            or np.isinf(self.weights).any()
        ):
            raise ValueError("the calibration does not fit the model")

    def __call__(self, evidence: np.ndarray) -> np.ndarray:
        return 0.5 + 0.5 * np.tanh((evidence @ self.weights[:-1] + self.weights[-1]) / 2)

    @classmethod
    def fit(cls, evidence: np.ndarray, right: np.ndarray) -> "Calibration":
        """Newton's method, from evidence[arcs, kinds] and whether each arc was right."""
        rows = np.column_stack((evidence, np.ones(len(evidence))))
        fitted = cls(np.zeros(rows.shape[1]))
        for _ in range(12):
            chance = fitted(evidence)
            gradient = rows.T @ (right - chance) - PRIOR * fitted.weights
            curvature = (rows.T * chance * (1 - chance)) @ rows + PRIOR * np.eye(rows.shape[1])
            fitted = cls(fitted.weights + np.linalg.solve(curvature, gradient))
        return cls(fitted.weights.round(6))


def log_odds(probability: np.ndarray, least: float = 1e-4) -> np.ndarray:
    clipped = np.clip(probability, least, 1 - least)
    return np.log(clipped / (1 - clipped))


def arc_scores(problem: Problem, scores: Parts) -> np.ndarray:
    """[factor, arc]: the first-order scores. TA's is the most that an edge gains by yielding the arc."""
    tree = np.full(len(problem.predicate) + 1, -np.inf)
    np.maximum.at(tree, problem.edge_arcs, scores.edges[:, :NONE] - scores.edges[:, NONE:])
    return np.vstack((scores.arcs, np.nan_to_num(tree[:-1], neginf=0)))


def right_arcs(
    problem: Problem, solution: Solution, gold: Sequence[Graph], found: Sequence[Graph]
) -> np.ndarray:
    """For each chosen arc, whether the labelled score counts it as right. `found` has the solution."""
    right = set()
    for first, wanted, graph in zip((problem.starts[:-1] + 1).tolist(), gold, found, strict=True):
        both = bool(wanted.categories and graph.categories)
        shared = dependencies(wanted, both).labelled.keys() & dependencies(graph, both).labelled.keys()
        right |= {(first + predicate, first + argument) for predicate, argument, *_ in shared}
    chosen = zip(
        problem.predicate[solution.arcs].tolist(), problem.argument[solution.arcs].tolist(), strict=True
    )
    return np.array([pair in right for pair in chosen], np.bool_)
