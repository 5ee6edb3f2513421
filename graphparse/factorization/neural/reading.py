"""A batch as a network has read it, in the form that the pipeline takes."""

from collections.abc import Sequence, Sized
from typing import Any, NamedTuple, Protocol

import numpy as np

from graphparse.decoding.frames import Frames
from graphparse.decoding.problem import AC, PC, TA, Parts, Problem, Solution
from graphparse.factorization.arcs import Candidates, problem_over
from graphparse.factorization.chances import Chances
from graphparse.factorization.confidence import arc_scores, log_odds
from graphparse.factorization.constraints import Constraints, masked
from graphparse.factorization.inventory import Inventory, Labelling
from graphparse.factorization.neural.balance import Balance
from graphparse.factorization.neural.contributions import contributions
from graphparse.factorization.neural.labelling import choose
from graphparse.factorization.neural.odds import PairOdds
from graphparse.factorization.neural.options import NARROW, WIDE, Breadth, Opinions, Options, options_for
from graphparse.factorization.scorer import Scored
from graphparse.graph import Graph

KINDS = 7  # of evidence


class Encoding(Protocol):
    """The scores that a network can give of a batch. Those of classes are float32, and not normalised."""

    @property
    def odds(self) -> PairOdds: ...

    def parts(self, problem: Problem, factors: Sequence[int] = (PC, AC, TA)) -> Parts:
        """What each of the factors has to add to the odds. The scores of any other mean nothing."""

    def frames(self, options: Options) -> np.ndarray:
        """What categories and labels add to each labelled window of PC."""

    def tags(self) -> np.ndarray:
        """[nodes, tags]"""

    def categories(self) -> np.ndarray:
        """[nodes, categories or more]"""

    def labels(self, predicate: np.ndarray, argument: np.ndarray) -> np.ndarray:
        """[arcs, labels or more]"""


class Unbalanced(NamedTuple):
    """A network's scores of a problem, before they are weighed against each other."""

    problem: Problem
    odds: np.ndarray
    own: Parts
    frames: Frames | None = None
    frame_scores: np.ndarray = np.empty(0)

    def scored(self, reading: "NeuralReading", balance: Balance, factors: Sequence[int]) -> Scored:
        scores = balance.mix(self.problem, self.odds, self.own, factors)
        if self.frames is None:
            return Scored(reading, self.problem, scores)
        scores = self.frames.spread(scores, balance.frames * self.frame_scores)
        return Scored(reading, self.frames.problem, scores, self.frames)


class NeuralReading(NamedTuple):
    encoding: Encoding
    inventory: Inventory
    balance: Balance
    graphs: Sequence[Graph]
    members: Sequence[int]
    starts: np.ndarray
    candidates: Candidates
    constraints: Constraints | None = None

    def within(self, constraints: Constraints) -> "NeuralReading":
        return self._replace(constraints=constraints)

    def score(self, problem: Problem, factors: Sequence[int], deriving: bool = False) -> Scored:
        return self.unbalanced(problem, factors, WIDE if deriving else NARROW).scored(
            self, self.balance, factors
        )

    def unbalanced(self, problem: Problem, factors: Sequence[int], breadth: Breadth = NARROW) -> Unbalanced:
        encoding, arcs = self.encoding, (problem.predicate, problem.argument)
        is_free = problem.predicate is self.candidates.predicate
        odds = self.candidates.odds if is_free else encoding.odds.of(*arcs)
        own = encoding.parts(problem, factors)
        if PC not in factors:
            return Unbalanced(problem, odds, own)
        opinions = Opinions(encoding.categories(), encoding.labels(*arcs), odds)
        allowed = self.constraints.allowed(problem, problem.required) if self.constraints else None
        options = options_for(problem, self.inventory, opinions, allowed=allowed, breadth=breadth)
        return Unbalanced(problem, odds, own, options.frames, encoding.frames(options))

    def label(self, scored: Scored, solution: Solution) -> Labelling:
        if scored.frames is None:
            return self._label_afterwards(scored.problem, solution.arcs)
        frames, roles = scored.frames.chosen(scored.scores, solution.arcs)
        categories = scored.frames.roles.category.take(frames)
        categories.put(self.starts[:-1], 0)  # a root's is not in the inventory
        return Labelling(categories, scored.frames.roles.label.take(roles))

    def _label_afterwards(self, problem: Problem, chosen: np.ndarray) -> Labelling:
        predicate = problem.predicate[chosen]
        categories, labels = (
            self.encoding.categories(),
            self.encoding.labels(predicate, problem.argument[chosen]),
        )
        if self.constraints:
            allowed = self.constraints.allowed(problem, chosen)
            categories, labels = (
                masked(categories, allowed.categories),
                masked(labels, allowed.labels[chosen]),
            )
        return choose(self.inventory, categories, labels, predicate)

    def category_scores(self) -> np.ndarray:
        scores = _below_best(self.encoding.categories(), self.inventory.categories)
        scores -= np.log(np.exp(scores).sum(axis=1, keepdims=True))
        return scores

    def evidence(self, scored: Scored, solution: Solution, labelling: Labelling) -> np.ndarray:
        """The last kind is the chance of the arc with its label and its predicate's category."""
        predicate, argument = scored.problem.predicate[solution.arcs], scored.problem.argument[solution.arcs]
        odds = self.encoding.odds.of(predicate, argument)
        total = arc_scores(scored.problem, scored.scores).sum(axis=0)[solution.arcs]
        category = _chances(self.encoding.categories(), self.inventory.categories, labelling.categories)
        label = _chances(self.encoding.labels(predicate, argument), self.inventory.labels, labelling.labels)
        if scored.frames is None:
            whole = np.minimum.reduce([category[predicate], label, 0.5 + 0.5 * np.tanh(odds / 2)])
        else:
            whole = self._role_chances(scored, predicate, argument, labelling)
        chances = category[predicate], category[argument], label, whole
        return np.column_stack((odds, np.tanh(odds / 3), total, *map(log_odds, chances)))

    def _role_chances(
        self, scored: Scored, predicate: np.ndarray, argument: np.ndarray, labelling: Labelling
    ) -> np.ndarray:
        """Without the constraints, which would make whatever they require certain."""
        if self.constraints:
            free = problem_over(self.candidates, self.starts, scored.problem.chains.arcs.shape[1])
            scored = self._replace(constraints=None).score(free, (PC, AC), deriving=True)
        assert scored.frames
        problem, roles, _ = scored.frames
        sizes = self.starts[-1], self.starts[-1], len(self.inventory.slot_table.arity), len(roles.fills)
        categories = roles.category.repeat(np.diff(roles.role_first))
        categories[np.isin(problem.predicate[roles.arc], self.starts)] = 0  # as in a labelling
        offered = problem.predicate[roles.arc], problem.argument[roles.arc], categories, roles.label
        wanted = predicate, argument, labelling.categories[predicate], labelling.labels
        offers, wants = (np.ravel_multi_index(each, sizes) for each in (offered, wanted))
        _, among_offered, among_wanted = np.intersect1d(
            offers, wants, assume_unique=True, return_indices=True
        )
        found = np.zeros(len(predicate))
        found[among_wanted] = Chances.of(scored.frames, scored.scores).roles[among_offered]
        return found

    def explain(self, scored: Scored, solution: Solution, active: Sequence[str]) -> list[list[Any]]:
        own = self.balance.weigh(self.encoding.parts(scored.problem))
        return contributions(scored, solution, active, own, self.graphs, self.inventory)


def _below_best(scores: np.ndarray, classes: Sized) -> np.ndarray:
    """The columns that are classes, less the highest of each row."""
    scores = scores[:, : max(len(classes), 1)]
    return scores - scores.max(axis=1, keepdims=True)


def _chances(scores: np.ndarray, classes: Sized, chosen: np.ndarray) -> np.ndarray:
    """The probability of each row's chosen class."""
    weights = _below_best(scores, classes)
    np.exp(weights, out=weights)
    return weights[np.arange(len(weights)), chosen] / weights.sum(axis=1)
