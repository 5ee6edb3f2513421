"""How the factors' own scores join the pruner's log odds."""

from dataclasses import dataclass

import numpy as np

from graphparse.decoding.problem import NONE, Parts, Problem

MAX_ODDS = 20.0


@dataclass(frozen=True)
class Balance:
    """Training uses the defaults, and dev picks the rest.

    The factors learn beside a pruner that has seen the answers, so they are too bold on new text.
    """

    share: float = 1.0  # the weight of the factors' own scores
    penalty: float = 0.0  # taken from each arc's log odds

    def mix(self, problem: Problem, odds: np.ndarray, own: Parts) -> Parts:
        """PC and AC each get an arc's odds, and a tree edge half those of the arc that it yields."""
        yielded = np.zeros(len(odds) + 1)
        yielded[:-1] = np.clip(odds, -MAX_ODDS, MAX_ODDS) - self.penalty
        mixed = Parts(*(np.multiply(scores, self.share, dtype=np.float64) for scores in own))
        mixed.arcs[:] += yielded[:-1]
        mixed.edges[:, :NONE] += yielded[problem.edge_arcs] / 2
        return mixed


BALANCES = [
    Balance(share, penalty)
    for share in (1.0, 0.5, 0.25)
    for penalty in (0.0, -0.5, 0.5, -1.0, 1.0, 1.5, 2.0, 3.0)
]
