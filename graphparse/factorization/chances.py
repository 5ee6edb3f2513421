"""How likely each category and each labelled arc is under the labelled predicate-centric factor."""

from typing import NamedTuple

import numpy as np

from graphparse.decoding.frames import FRAME, ROLE, Frames
from graphparse.decoding.marginals import window_chances
from graphparse.decoding.markov import BOUNDARY
from graphparse.decoding.problem import PC, Parts


class Chances(NamedTuple):
    """Marginal probabilities, in the order of `Frames.roles`."""

    frames: np.ndarray
    roles: np.ndarray

    @classmethod
    def of(cls, frames: Frames, scores: Parts) -> "Chances":
        """Each predicate chooses by itself, with what both Markov models give to single arcs."""
        problem, roles, labelled = frames
        of_both = np.broadcast_to(scores.arcs.sum(axis=0), scores.arcs.shape)
        chances = window_chances(problem, scores._replace(arcs=of_both), PC)
        ends = labelled[:, ROLE] == BOUNDARY
        return cls(
            np.bincount(labelled[ends, FRAME], chances[ends], len(roles.category)),
            np.bincount(labelled[:, ROLE] + 1, chances, len(roles.arc) + 1)[1:],
        )
