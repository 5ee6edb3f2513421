"""Factors of a user's own in the dual loop, as in AD3 (Martins et al. 2015).

Each must agree with the graph, so it has a free multiplier w for each arc. It adds -w, and the built-in
factors add +w between them. One that reads categories also has a w for each frame, which PC adds to the
windows that end that frame. The maxima still sum to an upper bound, whatever the multipliers.

This loop is in Python, around the kernels of `dual`. A sentence enters it only if a further factor would
prefer another graph to the one that the built-in factors chose.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from graphparse.decoding import dual
from graphparse.decoding.dual import DECAY, FIRST_STEP, GROWTH, TOLERANCE, U, V
from graphparse.decoding.frames import FRAME, ROLE
from graphparse.decoding.markov import BOUNDARY, best_windows
from graphparse.decoding.own_factors import Categories, OwnFactors
from graphparse.decoding.problem import AC, PC, TA, Parts, Problem, Solution
from treeconv.eisner import prepare

NUDGE = 1e-3  # of the first step: enough to break a factor's ties toward the graph that is already known
RUNAWAY = 1e9  # first steps; multipliers grow without end only if the factors can agree on no graph


def add_factors(
    problem: Problem,
    scores: Parts,
    factors: Sequence[int],
    extra: Sequence[Sequence[Any]],
    solution: Solution,
    max_iterations: int,
    categories: Categories | None = None,
) -> None:
    """Make a solution for the built-in `factors` one for each sentence's `extra` factors too, in place.

    If no graph is found that they all allow, the sentence keeps its graph, with a score of -inf.
    """
    scores = Parts(*(np.ascontiguousarray(array, np.float64) for array in scores))
    allowed = np.zeros(len(problem.predicate) + 1, np.bool_)
    allowed[problem.chains.arcs[problem.windows(PC), 0]] = True
    loop = None
    for sentence, given in enumerate(extra):
        own = OwnFactors(problem, sentence, given, allowed, categories)
        frames = _Frames(own, categories) if categories and own.reading.any() else _NoFrames()
        frames.settle(chosen := frames.best(solution.arcs, scores))
        choice = np.append(solution.arcs[own.arcs], chosen)
        at_best, worth = own.maximise(np.zeros((len(given), len(choice))), choice)[1], own.score(choice)
        solution.bound[sentence] += at_best
        solution.score[sentence] += worth
        if worth < at_best:
            loop = loop or _Loop(problem, scores, factors, solution)
            loop.run(sentence, own, frames, choice, max_iterations)


class _NoFrames:
    """Stands in where no factor reads categories, so that a choice has only arcs."""

    def best(self, arcs: np.ndarray, scores: Parts) -> np.ndarray:
        return np.zeros(0, np.bool_)

    def shift(self, shifted: Parts, scores: Parts, added: np.ndarray) -> None:
        pass

    def barred(self, wanted: np.ndarray) -> np.ndarray:
        return np.zeros(0)

    def settle(self, chosen: np.ndarray) -> None:
        pass


class _Frames(_NoFrames):
    """A sentence's frames in PC. The vectors that go in and out have an entry for each."""

    def __init__(self, own: OwnFactors, categories: Categories):
        self.chains, self.windows = categories.frames.problem.chains, categories.frames.windows
        self.nodes = range(own.root, own.stop)
        first = categories.frames.roles.frame_first[own.root : own.stop + 1]
        self.first, self.settled = first - first[0], categories.settled[first[0] : first[-1]]
        low, high = self.chains.first[[own.root, own.stop]]
        self.ends = low + np.flatnonzero(self.windows[low:high, ROLE] == BOUNDARY)
        self.ended = self.windows[self.ends, FRAME] - first[0]

    def best(self, arcs: np.ndarray, scores: Parts) -> np.ndarray:
        """Mark the frames of the best labelling of these arcs."""
        chosen = np.zeros(len(self.settled), np.bool_)
        chosen[
            self.ended[np.isin(self.ends, best_windows(self.chains, self.nodes, arcs, scores.windows))]
        ] = True
        return chosen

    def shift(self, shifted: Parts, scores: Parts, added: np.ndarray) -> None:
        shifted.windows[self.ends] = scores.windows[self.ends] + added[self.ended]

    def barred(self, wanted: np.ndarray) -> np.ndarray:
        """-inf for the other frames of each node that has a wanted one, and else 0."""
        has_one = np.logical_or.reduceat(wanted, self.first[:-1]).repeat(np.diff(self.first))
        return np.where(has_one & ~wanted, -np.inf, 0)

    def settle(self, chosen: np.ndarray) -> None:
        self.settled[:] = chosen


class _Loop:
    """One state moves with the multipliers. The other, the probe, scores the graphs that turn up."""

    def __init__(self, problem: Problem, scores: Parts, factors: Sequence[int], solution: Solution):
        self.problem, self.scores, self.solution = problem, scores, solution
        self.shifted = scores._replace(arcs=scores.arcs.copy(), windows=scores.windows.copy())
        self.probed = scores._replace(windows=scores.windows.copy())
        self.state, self.probe = (dual.make_state(problem, scores, factors) for _ in range(2))
        self.grand, self.probe_grand = (dual.grand_chart(problem, scores, factors) for _ in range(2))
        self.sides, self.has_tree = [side for side in factors if side != TA], TA in factors

    def run(self, sentence: int, own: OwnFactors, frames: _NoFrames, known: np.ndarray, limit: int) -> None:
        problem, state, solution = self.problem, self.state, self.solution
        arcs, span = own.arcs, (own.root, own.stop)
        for each in (state, self.probe):
            prepare(each.chart, problem.edges, own.root, own.stop - own.root - 1)
        size = FIRST_STEP * dual.score_scale(problem, self.scores, state, *span)
        w = np.tile(np.where(known, -NUDGE, NUDGE) * size, (len(own.factors), 1))
        w[~own.reading, own.arc_count :] = 0
        steps, tree, solution.exact[sentence] = np.zeros_like(w), 0.0, False
        self._probed_tree, seen = 0.0, set()
        for _ in range(limit):
            on_arcs, on_frames = np.split(w.sum(axis=0), [own.arc_count])
            frames.shift(self.shifted, self.scores, on_frames)
            bound = self._shift(own, on_arcs)
            if self.has_tree:
                tree = dual.best_tree(problem, self.shifted, state, self.grand, *span, tree)
            bound += tree + dual.best_chains(problem, self.shifted, state, *span)
            dual.join(problem, state, *span)
            chosen = frames.best(state.chosen[PC], self.shifted)
            joined = np.append(state.chosen[-1, arcs], chosen)
            choices, value = own.maximise(-w, joined)
            solution.bound[sentence] = min(solution.bound[sentence], bound + value)
            solution.iterations[sentence] += 1
            for choice in (joined, *choices, np.logical_and.reduce(choices)):
                if choice.tobytes() not in seen:
                    seen.add(choice.tobytes())
                    self._offer(sentence, own, frames, choice)
            built_in = state.chosen[self.sides or [-1], arcs].mean(axis=0)
            gradient = np.append(built_in, chosen) - choices
            agreed = dual.step(problem, self.shifted, state, *span, size, False) and not gradient.any()
            if agreed or solution.bound[sentence] - solution.score[sentence] <= TOLERANCE * size:
                solution.exact[sentence], solution.bound[sentence] = True, solution.score[sentence]
                return
            sizes = np.where(steps == 0, size, np.abs(steps) * np.where(steps * gradient > 0, GROWTH, DECAY))
            steps = np.where(gradient == 0, steps, sizes * np.sign(gradient))
            w -= sizes * gradient
            if np.abs(w).max(initial=0) > RUNAWAY * size:
                return

    def _shift(self, own: OwnFactors, w: np.ndarray) -> float:
        """Hand +w to the built-in factors, and return the part of it that they have no choice over."""
        state, arcs, nodes = self.state, own.arcs, self.problem.starts[-1]
        if not self.sides:  # the graph is the tree's arcs and the required ones
            required = self.problem.required[arcs]
            state.multipliers[V, arcs] = np.where(required, 0, -w)
            return w[required].sum()
        self.shifted.arcs[:, arcs] = self.scores.arcs[:, arcs] + w / len(self.sides)
        u, share = state.multipliers[U, arcs], state.multipliers[V, arcs] / len(self.sides)
        for side, sign in ((PC, 1), (AC, -1)):
            state.arc_scores[side, arcs] = self.shifted.arcs[side, arcs] + share + sign * u
            state.values[side * nodes + own.root : side * nodes + own.stop] = np.nan
        return 0.0

    def _offer(self, sentence: int, own: OwnFactors, frames: _NoFrames, choice: np.ndarray) -> None:
        """Give a choice its best tree and labels, and keep it if it is the best so far."""
        problem, probe, arcs, span = self.problem, self.probe, own.arcs, (own.root, own.stop)
        graph, wanted = np.split(choice, [own.arc_count])
        if self.has_tree:
            probe.multipliers[V, arcs] = np.where(graph | problem.required[arcs], 0, np.inf)
            self._probed_tree = dual.best_tree(
                problem, self.scores, probe, self.probe_grand, *span, self._probed_tree
            )
        probe.chosen[self.sides, arcs] = graph
        dual.join(problem, probe, *span)
        frames.shift(self.probed, self.scores, frames.barred(wanted))
        score = self._probed_tree + dual.score_joined(problem, self.probed, probe, *span)
        if score == -np.inf:  # a wanted frame has no role for one of the arcs
            return
        chosen = frames.best(probe.chosen[-1], self.probed)
        score += own.score(np.append(probe.chosen[-1, arcs], chosen))
        if score > self.solution.score[sentence]:
            self.solution.score[sentence] = score
            dual.keep(problem, probe, self.solution, *span)
            frames.settle(chosen)
