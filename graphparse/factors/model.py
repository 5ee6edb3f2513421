"""The unlabelled parser: a pruner and the three factors."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from graphparse.decoding.markov import BOUNDARY
from graphparse.decoding.problem import AC, Parts, Problem
from graphparse.factors.arcs import constrain
from graphparse.factors.pruning import Candidates, Pruner
from graphparse.factors.scoring import Scorer
from graphparse.factors.search import weigh
from graphparse.graph import Graph
from graphparse.linear.templates import Events
from graphparse.linear.words import Words
from graphparse.settings import FACTORS


class Scored(NamedTuple):
    """A batch that is ready to decode."""

    candidates: Candidates
    problem: Problem
    events: dict[str, Events]
    scores: Parts


@dataclass(frozen=True, eq=False)
class Factors:
    pruner: Pruner
    scorer: Scorer
    names: tuple[str, ...]  # the factors that were trained
    order: int
    paths: bool  # whether the features need the `head` column
    weights: tuple[float, float, float] = (1.0, 1.0, 1.0)
    loose_cost: float = 0.0  # what AC charges for a word with no predicate

    def __post_init__(self) -> None:
        if not self.names or not set(self.names) <= set(FACTORS) or self.order not in (1, 2, 3):
            raise ValueError("unknown factors or order")

    def score(self, words: Words, constrained: Sequence[Graph] = ()) -> Scored:
        """Prune and score. `constrained`, if given, holds each sentence's `require` and `forbid`."""
        candidates, required = self.pruner.prune(words), None
        if any(graph.require or graph.forbid for graph in constrained):
            keys, required = constrain(candidates.keys(len(words.root)), words.starts, constrained)
            candidates = self.pruner.weigh(words, *np.divmod(keys, len(words.root)))
        problem = candidates.problem(words, self.order, self.pruner.framing, required)
        events = self.scorer.events(words, candidates, problem, self.paths)
        scores = self.scorer.score(events, problem)
        if self.loose_cost:
            windows = problem.windows(AC)
            empty = (problem.chains.arcs[windows] == BOUNDARY).all(axis=1)
            scores.windows[windows][empty] -= self.loose_cost
        return Scored(candidates, problem, events, weigh(problem, scores, self.weights))
