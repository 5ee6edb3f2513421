"""The Markov models as distributions over each word's paths, and the gradient of gold's likelihood."""

import numpy as np

from graphparse.decoding.frames import FRAME, ROLE, Frames
from graphparse.decoding.marginals import window_chances
from graphparse.decoding.markov import BOUNDARY
from graphparse.decoding.problem import AC, PC, Parts, Problem
from graphparse.factorization.neural.options import ANY, NOT_GOLD, Gold


def gold_mask(problem: Problem, frames: Frames | None, gold: Gold) -> np.ndarray:
    """-inf for each window that the gold graph rules out, and else 0. What the corpus lacks is left open."""
    chains, is_gold = problem.chains, np.append(gold.labels != NOT_GOLD, True)
    allowed = is_gold[chains.arcs[:, 0]]
    # A window may not pass over a gold arc, so count those of each chain before each arc.
    for side in (PC, AC):
        nodes, windows = len(chains.first) // 2, problem.windows(side)
        bounds = chains.member_first[side * nodes : (side + 1) * nodes + 1]
        members = chains.members[bounds[0] : bounds[-1]]
        counts, before = np.append(0, is_gold[members].cumsum()), np.zeros(len(is_gold), np.int64)
        before[members] = counts[:-1]
        chain = np.repeat(np.arange(nodes), np.diff(chains.first[side * nodes : (side + 1) * nodes + 1]))
        newest, last = chains.arcs[windows, :2].T
        passed = np.where(last == BOUNDARY, counts[bounds[chain] - bounds[0]], before[last] + 1)
        reached = np.where(newest == BOUNDARY, counts[bounds[chain + 1] - bounds[0]], before[newest])
        allowed[windows] &= reached == passed
    if frames:
        roles = frames.roles
        category, label = np.repeat(gold.categories, np.diff(roles.frame_first)), gold.labels[roles.arc]
        right_frames = (category == ANY) | (category == roles.category)
        right_roles = np.append((label == ANY) | (label == roles.label), True)
        allowed[problem.windows(PC)] &= (
            right_frames[frames.windows[:, FRAME]] & right_roles[frames.windows[:, ROLE]]
        )
    return np.where(allowed, 0, -np.inf)


def by_arc(problem: Problem, side: int, values: np.ndarray) -> np.ndarray:
    """For each arc, the sum over the windows of one side that choose it."""
    arcs = problem.chains.arcs[problem.windows(side), 0]
    return np.bincount(arcs + 1, values, len(problem.predicate) + 1)[1:]


def add_expectations(
    excess: Parts, problem: Problem, scores: Parts, side: int, mask: np.ndarray, weight: float
) -> None:
    """The gradient of a Markov model's negative log likelihood: what it expects, less what gold has."""
    wanted = window_chances(problem, scores._replace(windows=scores.windows + mask), side)
    difference = weight * (window_chances(problem, scores, side) - wanted)
    excess.windows[problem.windows(side)] += difference
    excess.arcs[side] += by_arc(problem, side, difference)
