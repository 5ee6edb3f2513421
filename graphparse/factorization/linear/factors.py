"""The unlabelled parser: a pruner and the three factors."""

from dataclasses import dataclass

import numpy as np

from graphparse.decoding.markov import BOUNDARY
from graphparse.decoding.problem import AC, Parts, Problem
from graphparse.factorization.arcs import Candidates
from graphparse.factorization.linear.pruning import SURPLUS, Pruner
from graphparse.factorization.linear.scoring import PartModels
from graphparse.factorization.linear.tag_filter import TagFilter
from graphparse.factorization.search import weigh
from graphparse.learning.words import Words
from graphparse.settings import FACTORS


@dataclass(frozen=True, eq=False)
class Factors:
    pruner: Pruner | None
    scorer: PartModels
    names: tuple[str, ...]  # the factors that were trained
    order: int
    paths: bool  # whether the features need the `head` column
    loose_cost: float  # what AC charges for a word with no predicate
    tag_filter: TagFilter | None  # in place of the pruner
    features: str  # the file of templates, which has their groups
    weights: tuple[float, float, float] = (1.0, 1.0, 1.0)  # equal until dev has set them

    def __post_init__(self) -> None:
        if not self.names or not set(self.names) <= set(FACTORS) or self.order not in (1, 2, 3):
            raise ValueError("unknown factors or order")
        if not np.isfinite([*self.weights, self.loose_cost]).all():
            raise ValueError("a factor's weight is not finite")
        if (self.pruner is None) == (self.tag_filter is None):
            raise ValueError("there must be one way to prune")

    @property
    def pruning(self) -> Pruner | TagFilter:
        chosen = self.pruner or self.tag_filter
        assert chosen is not None
        return chosen

    def candidates(self, words: Words) -> Candidates:
        """Those to parse with."""
        return self.pruner.prune(words, SURPLUS[self.order]) if self.pruner else self.pruning.prune(words)

    def score(self, words: Words, candidates: Candidates, problem: Problem) -> Parts:
        scores = self.scorer.score(self.scorer.events(words, candidates, problem, self.paths), problem)
        if self.loose_cost:
            windows = problem.windows(AC)
            empty = (problem.chains.arcs[windows] == BOUNDARY).all(axis=1)
            scores.windows[windows][empty] -= self.loose_cost
        return weigh(problem, scores, self.weights)
