"""Factors of a user's own in the dual loop, as in AD3 (Martins et al. 2015).

Each must agree with the graph, so it has a free multiplier w for each arc. It adds -w, and the built-in
factors add +w between them. The maxima still sum to an upper bound, whatever the multipliers.

This loop is in Python, around the kernels of `dual`. A sentence enters it only if a further factor would
prefer another graph to the one that the built-in factors chose.
"""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from graphparse.decoding import dual
from graphparse.decoding.dual import DECAY, FIRST_STEP, GROWTH, TOLERANCE, U, V
from graphparse.decoding.problem import AC, PC, TA, Parts, Problem, Solution
from graphparse.errors import SettingsError
from treeconv.eisner import prepare

NUDGE = 1e-3  # of the first step: enough to break a factor's ties toward the graph that is already known
RUNAWAY = 1e9  # first steps; multipliers grow without end only if the factors can agree on no graph


class Factor(Protocol):
    """Scores whole graphs. Arrays are [predicate, argument], and index 0 is the virtual root."""

    def score(self, adjacency: np.ndarray) -> float:
        """What the graph is worth to this factor, or -inf to rule it out."""

    def best(self, scores: np.ndarray) -> np.ndarray:
        """The boolean array that maximises `score(adjacency) + scores[adjacency].sum()`."""


def check_factor(factor: object) -> None:
    if isinstance(factor, type) or not all(
        callable(getattr(factor, name, None)) for name in ("best", "score")
    ):
        raise SettingsError(f"an extra factor is an object with the methods best and score, not {factor!r}")


def add_factors(
    problem: Problem,
    scores: Parts,
    factors: Sequence[int],
    extra: Sequence[Sequence[Factor]],
    solution: Solution,
    max_iterations: int,
) -> None:
    """Make a solution for the built-in `factors` one for each sentence's `extra` factors too, in place.

    If no graph is found that they all allow, the sentence keeps its graph, with a score of -inf.
    """
    allowed = np.zeros(len(problem.predicate) + 1, np.bool_)
    allowed[problem.chains.arcs[problem.windows(PC), 0]] = True
    loop = None
    for sentence, given in enumerate(extra):
        further = _Further(problem, sentence, given, allowed)
        graph = solution.arcs[further.arcs]
        at_best, worth = further.maximise(np.zeros((len(given), len(graph))), graph)[1], further.score(graph)
        solution.bound[sentence] += at_best
        solution.score[sentence] += worth
        if worth < at_best:
            loop = loop or _Loop(problem, scores, factors, solution)
            loop.run(sentence, further, max_iterations)


class _Further:
    """A sentence's further factors, over the problem's list of arcs. Their answers are checked."""

    def __init__(self, problem: Problem, sentence: int, factors: Sequence[Factor], allowed: np.ndarray):
        self.root, self.stop = problem.starts[sentence : sentence + 2].tolist()
        self.arcs = slice(problem.chains.member_first[self.root], problem.chains.member_first[self.stop])
        self.factors, self._allowed = factors, allowed[self.arcs]
        self._places = problem.predicate[self.arcs] - self.root, problem.argument[self.arcs] - self.root
        self._shape = (self.stop - self.root,) * 2

    def score(self, graph: np.ndarray) -> float:
        return sum(self._score(factor, graph) for factor in self.factors)

    def maximise(self, arc_scores: np.ndarray, rival: np.ndarray) -> tuple[np.ndarray, float]:
        """Each factor's best graph under its row of scores, and the sum of their values.

        A `best` that is not the best would make the bound false. So each is held against a rival graph,
        and against its own with the most tempting change of one arc.
        """
        graphs, total = np.empty(arc_scores.shape, np.bool_), 0.0
        for factor, row, graph in zip(self.factors, arc_scores, graphs, strict=True):
            graph[:] = self._best(factor, row)
            gains, changed = np.where(graph, -row, row) * self._allowed, graph.copy()
            if gains.max(initial=0) > 0:
                changed[gains.argmax()] ^= True
            value, *others = (self._score(factor, each) + row[each].sum() for each in (graph, rival, changed))
            if value == -np.inf or max(others) > value + 1e-6 * (1 + np.abs(row).sum() + abs(value)):
                raise _fault(factor, "best gave a graph that its own score rules out or puts below another")
            total += value
        return graphs, total

    def _best(self, factor: Factor, arc_scores: np.ndarray) -> np.ndarray:
        matrix = np.full(self._shape, -np.inf)
        matrix[self._places] = np.where(self._allowed, arc_scores, -np.inf)
        found = np.asarray(factor.best(matrix))
        if found.shape != self._shape or (found.dtype != np.bool_ and not np.isin(found, (0, 1)).all()):
            raise _fault(factor, f"best must give a boolean array of shape {self._shape}")
        graph = found[self._places].astype(np.bool_) & self._allowed
        if graph.sum() != found.sum():
            raise _fault(factor, "best chose an arc whose score was -inf")
        return graph

    def _score(self, factor: Factor, graph: np.ndarray) -> float:
        adjacency = np.zeros(self._shape, np.bool_)
        adjacency[self._places] = graph
        value = factor.score(adjacency)
        if value is None or np.ndim(value) or not value < np.inf:
            raise _fault(factor, f"score must give a number or -inf, not {value!r}")
        return float(value)


def _fault(factor: Factor, cause: str) -> SettingsError:
    return SettingsError(f"{type(factor).__name__}.{cause}")


class _Loop:
    """One state moves with the multipliers. The other, the probe, scores the graphs that turn up."""

    def __init__(self, problem: Problem, scores: Parts, factors: Sequence[int], solution: Solution):
        self.problem, self.solution = problem, solution
        self.scores = Parts(*(np.ascontiguousarray(array, np.float64) for array in scores))
        self.shifted = self.scores._replace(arcs=self.scores.arcs.copy())
        self.state, self.probe = (dual.make_state(problem, self.scores, factors) for _ in range(2))
        self.grand, self.probe_grand = (dual.grand_chart(problem, self.scores, factors) for _ in range(2))
        self.sides, self.has_tree = [side for side in factors if side != TA], TA in factors

    def run(self, sentence: int, further: _Further, limit: int) -> None:
        problem, state, solution = self.problem, self.state, self.solution
        arcs, span = further.arcs, (further.root, further.stop)
        for each in (state, self.probe):
            prepare(each.chart, problem.edges, further.root, further.stop - further.root - 1)
        size = FIRST_STEP * dual.score_scale(problem, self.scores, state, *span)
        w = np.tile(np.where(solution.arcs[arcs], -NUDGE, NUDGE) * size, (len(further.factors), 1))
        steps, tree, solution.exact[sentence] = np.zeros_like(w), 0.0, False
        self._probed_tree, seen = 0.0, set()
        for _ in range(limit):
            bound = self._shift(further, w.sum(axis=0))
            if self.has_tree:
                tree = dual.best_tree(problem, self.shifted, state, self.grand, *span, tree)
            bound += tree + dual.best_chains(problem, self.shifted, state, *span)
            dual.join(problem, state, *span)
            joined = state.chosen[-1, arcs]
            graphs, value = further.maximise(-w, joined)
            solution.bound[sentence] = min(solution.bound[sentence], bound + value)
            solution.iterations[sentence] += 1
            for graph in (joined, *graphs, np.logical_and.reduce(graphs)):
                if graph.tobytes() not in seen:
                    seen.add(graph.tobytes())
                    self._offer(sentence, further, graph)
            gradient = (state.chosen[self.sides, arcs].mean(axis=0) if self.sides else 1.0 * joined) - graphs
            agreed = dual.step(problem, self.shifted, state, *span, size) and not gradient.any()
            if agreed or solution.bound[sentence] - solution.score[sentence] <= TOLERANCE * size:
                solution.exact[sentence], solution.bound[sentence] = True, solution.score[sentence]
                return
            sizes = np.where(steps == 0, size, np.abs(steps) * np.where(steps * gradient > 0, GROWTH, DECAY))
            steps = np.where(gradient == 0, steps, sizes * np.sign(gradient))
            w -= sizes * gradient
            if np.abs(w).max(initial=0) > RUNAWAY * size:
                return

    def _shift(self, further: _Further, w: np.ndarray) -> float:
        """Hand +w to the built-in factors, and return the part of it that they have no choice over."""
        state, arcs, nodes = self.state, further.arcs, self.problem.starts[-1]
        if not self.sides:  # the graph is the tree's arcs and the required ones
            required = self.problem.required[arcs]
            state.multipliers[V, arcs] = np.where(required, 0, -w)
            return w[required].sum()
        self.shifted.arcs[:, arcs] = self.scores.arcs[:, arcs] + w / len(self.sides)
        u, share = state.multipliers[U, arcs], state.multipliers[V, arcs] / len(self.sides)
        for side, sign in ((PC, 1), (AC, -1)):
            state.arc_scores[side, arcs] = self.shifted.arcs[side, arcs] + share + sign * u
            state.values[side * nodes + further.root : side * nodes + further.stop] = np.nan
        return 0.0

    def _offer(self, sentence: int, further: _Further, graph: np.ndarray) -> None:
        """Frame a graph with its best tree, and keep it if it is the best so far."""
        problem, probe, arcs, span = self.problem, self.probe, further.arcs, (further.root, further.stop)
        if self.has_tree:
            probe.multipliers[V, arcs] = np.where(graph | problem.required[arcs], 0, np.inf)
            self._probed_tree = dual.best_tree(
                problem, self.scores, probe, self.probe_grand, *span, self._probed_tree
            )
        probe.chosen[self.sides, arcs] = graph
        dual.join(problem, probe, *span)
        score = self._probed_tree + dual.score_joined(problem, self.scores, probe, *span)
        score += further.score(probe.chosen[-1, arcs])
        if score > self.solution.score[sentence]:
            self.solution.score[sentence] = score
            dual.keep(problem, probe, self.solution, *span)
