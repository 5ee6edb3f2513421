"""How the factors' own scores join the pruner's log odds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from graphparse.decoding.problem import AC, NONE, PC, Parts, Problem
from treeconv.jit import kernel, spliced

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
        return Parts(*(np.multiply(*pair, dtype=np.float64) for pair in zip(own, self._weights, strict=True)))

    def mix(self, problem: Problem, odds: np.ndarray, own: Parts, factors: Sequence[int]) -> Parts:
        """PC and AC each correct an arc's odds, and a tree edge gets half those of the arc that it yields."""
        if (own.arcs.shape, own.edges.shape) != ((2, len(odds)), (len(problem.edge_arcs), 3)):
            raise ValueError("the scores don't fit the problem")
        mixed = Parts(*[np.empty(array.shape) for array in own])
        shares = self.odds_weight(factors), self.tree / 2
        _mix(own, self._weights, odds, float(self.penalty), shares, problem.edge_arcs, mixed)
        return mixed

    @property
    def _weights(self) -> tuple[float, ...]:
        """One for each field of `Parts`."""
        of_chains, of_trees = float(self.share), float(self.share * self.tree)
        return of_chains, of_chains, of_trees, of_trees, of_trees


@kernel
def _mix(
    own: Parts,
    weights: tuple[float, ...],
    odds: np.ndarray,
    penalty: float,
    shares: tuple[float, float],
    edge_arcs: np.ndarray,
    mixed: Parts,
) -> None:
    """`shares` are those of an arc's odds that a chain gets, and that a tree edge gets."""
    for arc in range(len(odds)):
        for side in (PC, AC):
            mixed.arcs[side, arc] = weights[0] * own.arcs[side, arc] + shares[0] * _worth(odds[arc], penalty)
    _scale(own.windows, weights[1], mixed.windows)
    for edge in range(len(edge_arcs)):
        for label in range(NONE + 1):
            score = weights[2] * own.edges[edge, label]
            if label != NONE and edge_arcs[edge, label] >= 0:
                score += shares[1] * _worth(odds[edge_arcs[edge, label]], penalty)
            mixed.edges[edge, label] = score
    _scale(own.siblings, weights[3], mixed.siblings)
    _scale(own.grandchildren, weights[4], mixed.grandchildren)


@spliced
def _worth(odds: np.float32, penalty: float) -> float:
    return (-MAX_ODDS if odds < -MAX_ODDS else MAX_ODDS if odds > MAX_ODDS else np.float64(odds)) - penalty


@spliced
def _scale(scores: np.ndarray, weight: float, scaled: np.ndarray) -> None:
    for at in range(len(scores)):
        scaled[at] = weight * scores[at]


def best_balance(merit: Callable[[Balance], float], start: Balance) -> Balance:
    """Try each field's choices in turn, twice round. Of equals, the one at hand stays."""
    best = start
    merits = {best: merit(best)}
    for name, values in [*CHOICES.items()] * 2:
        for balance in [replace(best, **{name: value}) for value in values]:
            if balance not in merits:
                merits[balance] = merit(balance)
            if merits[balance] > merits[best]:
                best = balance
    return best
