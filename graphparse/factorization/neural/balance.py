"""How the factors' own scores join the pruner's log odds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from graphparse.decoding.problem import AC, NONE, PC, Parts, Problem

MAX_ODDS = 20.0
# The values that dev may choose for each field.
CHOICES = {
    "tree": (0.0625, 0.125, 0.25, 0.5, 1.0),
    "share": (0.125, 0.25, 0.5, 0.75, 1.0),
    "frames": (0.5, 0.75, 1.0, 1.5, 2.0),
    "joint_odds": (0.5, 0.75, 1.0),
    "penalty": (-1.0, -0.5, 0.0, 0.5, 1.0, 2.0, 3.0),
}


@dataclass(frozen=True)
class Balance:
    """Training uses the defaults, and dev picks the rest.

    The factors learn beside a pruner that has seen the answers, so they may be too bold on new text.
    """

    share: float = 1.0  # the weight of the factors' own scores for their parts
    frames: float = 1.0  # that of the scores for categories and labels
    tree: float = 0.5  # that of all of TA
    joint_odds: float = 0.75  # what PC and AC each get of an arc's odds when both take part
    penalty: float = 0.0  # taken from each arc's log odds

    def odds_weight(self, factors: Sequence[int]) -> float:
        return self.joint_odds if PC in factors and AC in factors else 1.0

    def weigh(self, own: Parts) -> Parts:
        of_trees = self.share * self.tree
        weights = self.share, self.share, of_trees, of_trees, of_trees
        return Parts(*(np.multiply(*pair, dtype=np.float64) for pair in zip(own, weights, strict=True)))

    def mix(self, problem: Problem, odds: np.ndarray, own: Parts, factors: Sequence[int]) -> Parts:
        """PC and AC each correct an arc's odds, and a tree edge gets half those of the arc that it yields."""
        yielded = np.zeros(len(odds) + 1)
        yielded[:-1] = np.clip(odds, -MAX_ODDS, MAX_ODDS) - self.penalty
        mixed = self.weigh(own)
        mixed.arcs[:] += self.odds_weight(factors) * yielded[:-1]
        mixed.edges[:, :NONE] += self.tree / 2 * yielded[problem.edge_arcs]
        return mixed


def best_balance(merit: Callable[[Balance], float]) -> Balance:
    """Try each field's choices in turn, twice round. Of equals, the one at hand stays."""
    best = Balance()
    merits = {best: merit(best)}
    for name, values in [*CHOICES.items()] * 2:
        for balance in [replace(best, **{name: value}) for value in values]:
            if balance not in merits:
                merits[balance] = merit(balance)
            if merits[balance] > merits[best]:
                best = balance
    return best
