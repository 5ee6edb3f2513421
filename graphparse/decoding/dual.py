"""Joint decoding by dual decomposition (section 4.2), for any choice of PC, AC and TA.

The constraints are yp = ya and yt <= yp. The paper's constraint matrix depends on the current tree, so
its objective is no bound. Here each arc has a free multiplier u for the first constraint and a
multiplier v >= 0 for the second. The Markov models add +u and -u and share v, and TA adds -v. The three
maxima then sum to an upper bound, whatever the multipliers. So each may have a step size of its own,
and one hard spot in a long sentence does not slow the others down.
"""

from collections.abc import Sequence
from operator import sub
from typing import NamedTuple

import numpy as np

from graphparse.decoding.markov import Trellis, follow, make_trellis, viterbi
from graphparse.decoding.problem import (
    AC,
    FORWARD,
    NONE,
    PC,
    REVERSED,
    TA,
    Parts,
    Problem,
    Solution,
    shapes_of,
    zero_parts,
)
from treeconv.conversion import edge_weights
from treeconv.eisner import Chart, backtrack, fill, invalidate, make_chart, prepare
from treeconv.grandchildren import GrandChart, best_grand_tree, make_grand_chart
from treeconv.jit import kernel, spliced, widen

MAX_ITERATIONS = 200
FIRST_STEP = 0.6  # as a share of the sentence's mean absolute arc score
GROWTH, DECAY = 1.3, 0.55  # of a multiplier's step, when its subgradient keeps its sign and when it flips
PATIENCE = 12  # most sentences agree within this many iterations, so feasible graphs are scored only later
# With fewer than SPARSE arcs a word, a tree costs as much as several rounds of the Markov models. So v then
# waits for those to agree, or for its TURN, unless no more than LAST_CALL iterations are left.
SPARSE, TURN, LAST_CALL = 2, 8, 50
SPARSE_STEP = 0.2  # such a search starts gently, since its mean score is that of arcs that are beyond dispute
TOLERANCE = 1e-9
U, V = range(2)


class State(NamedTuple):
    active: np.ndarray  # bool[3]
    multipliers: np.ndarray  # [2, arcs]: u and v
    steps: np.ndarray  # [2, arcs]: each multiplier's last step, signed; 0 before the first
    arc_scores: np.ndarray  # [2, arcs]: with the multipliers added
    edge_scores: np.ndarray  # [edges]: the best label's, with the multipliers added
    chosen: np.ndarray  # bool[4, arcs]: yp, ya, yt, and a feasible graph made of them
    values: np.ndarray  # [chains]: each chain's maximum, or NaN when it is out of date
    incoming: np.ndarray
    labels: np.ndarray
    trellis: Trellis
    chart: Chart


def decode(
    problem: Problem,
    scores: Parts,
    factors: Sequence[int] = (PC, AC, TA),
    max_iterations: int = MAX_ITERATIONS,
) -> Solution:
    """Maximise the sum of the given factors. A sentence's result does not depend on its batch."""
    scores = Parts(*[np.ascontiguousarray(array, np.float64) for array in scores])
    shapes = tuple([array.shape for array in scores[:-1]])
    if shapes != shapes_of(problem) or not _are_finite(tuple([array.ravel() for array in scores])):
        raise ValueError("there must be one finite score for each part")
    if not factors or not set(factors) <= {PC, AC, TA}:
        raise ValueError(f"the factors must be some of the numbers PC, AC and TA, not {factors!r}")
    if max_iterations < 1:
        raise ValueError("decoding needs an iteration")
    state, sentences = make_state(problem, scores, factors), len(problem.starts) - 1
    solution = Solution(
        np.zeros(len(problem.predicate), np.bool_),
        state.incoming.copy(),
        state.labels.copy(),
        np.zeros(sentences, np.bool_),
        np.zeros(sentences, np.int32),
        np.empty(sentences),
        np.empty(sentences),
    )
    _solve(problem, scores, state, grand_chart(problem, scores, factors), solution, max_iterations)
    return solution


@kernel
def _are_finite(arrays: tuple[np.ndarray, ...]) -> bool:
    finite = True
    for array in arrays:
        for at in range(len(array)):
            finite &= abs(array[at]) < np.inf
    return finite


def make_state(problem: Problem, scores: Parts, factors: Sequence[int]) -> State:
    starts = problem.starts.tolist()
    arcs, edges, nodes = len(problem.predicate), len(problem.edge_arcs), starts[-1]
    return State(
        np.array([factor in factors for factor in (PC, AC, TA)]),
        np.zeros((2, arcs)),
        np.zeros((2, arcs)),
        scores.arcs.copy(),
        np.full(edges, np.nan),
        np.zeros((4, arcs), np.bool_),
        np.full(2 * nodes, np.nan),
        np.full(nodes, -1, np.int32),
        np.zeros(edges, np.int8),
        make_trellis(problem.chains),
        make_chart(max(map(sub, starts[1:], starts), default=1)),
    )


def grand_chart(problem: Problem, scores: Parts, factors: Sequence[int]) -> GrandChart | None:
    """Kernels that are given None are compiled without the grandchildren's code."""
    if TA not in factors or not len(scores.grandchildren):
        return None
    return make_grand_chart(problem.edges, problem.starts, scores.grandchildren)


def reference(problem: Problem, gold: np.ndarray) -> Solution:
    """The solution to train toward: the gold arcs, framed by their converted tree (section 3.4.1)."""
    scores, edges = zero_parts(problem), problem.edges
    forward, reverse = np.append(gold, False)[problem.edge_arcs].T
    length = int(np.diff(problem.starts).max(initial=1))
    weights = edge_weights(forward, reverse, edges.head.astype(np.int64) - edges.dependent, length)
    scores.edges[np.arange(len(weights)), np.where(forward, FORWARD, np.where(reverse, REVERSED, NONE))] = (
        weights
    )
    return decode(problem, scores, [TA])._replace(arcs=gold)


@kernel
def _solve(
    problem: Problem, scores: Parts, state: State, grand: GrandChart | None, solution: Solution, limit: int
) -> None:
    for sentence in range(len(problem.starts) - 1):
        root, stop = widen(problem.starts[sentence]), widen(problem.starts[sentence + 1])
        solution.score[sentence], solution.bound[sentence] = -np.inf, np.inf
        prepare(state.chart, problem.edges, root, stop - root - 1)
        is_sparse = len(_arcs(problem, root, stop)) < SPARSE * (stop - root - 1) and limit > LAST_CALL
        step_size = (SPARSE_STEP if is_sparse else FIRST_STEP) * score_scale(
            problem, scores, state, root, stop
        )
        tree, waits = 0.0, False
        for iteration in range(1, limit + 1):
            if state.active[TA] and not waits:
                tree = best_tree(problem, scores, state, grand, root, stop, tree)
            bound = tree + best_chains(problem, scores, state, root, stop)
            solution.bound[sentence] = min(solution.bound[sentence], bound)
            solution.iterations[sentence] = iteration
            # The tree's own score depends on v, so it is taken before v moves.
            tree_score = tree + join(problem, state, root, stop)
            may_wait = is_sparse and iteration % TURN != 0 and iteration + LAST_CALL < limit
            waits = may_wait and _models_differ(problem, state, root, stop)
            agreed = step(problem, scores, state, root, stop, step_size, waits)
            if agreed or iteration >= min(PATIENCE, limit):
                score = bound if agreed else tree_score + score_joined(problem, scores, state, root, stop)
                if agreed or score > solution.score[sentence]:
                    solution.score[sentence] = score
                    keep(problem, state, solution, root, stop)
                if agreed or solution.bound[sentence] - solution.score[sentence] <= TOLERANCE * step_size:
                    solution.exact[sentence], solution.bound[sentence] = True, solution.score[sentence]
                    break


@spliced
def _arcs(problem: Problem, root: int, stop: int) -> range:
    return range(problem.chains.member_first[root], problem.chains.member_first[stop])


@spliced
def score_scale(problem: Problem, scores: Parts, state: State, root: int, stop: int) -> float:
    total, count = 0.0, 0
    for arc in _arcs(problem, root, stop):
        for side in (PC, AC):
            if state.active[side]:
                total, count = total + abs(scores.arcs[side, arc]), count + 1
    return total / count if total > 0 else 1.0


@spliced
def best_chains(problem: Problem, scores: Parts, state: State, root: int, stop: int) -> float:
    """Decode the chains whose multipliers have moved, and return the sum of the Markov maxima."""
    total = 0.0
    for side in (PC, AC):
        if state.active[side]:
            offset, arc_scores, chosen = side * problem.starts[-1], state.arc_scores[side], state.chosen[side]
            for chain in range(offset + root, offset + stop):
                if np.isnan(state.values[chain]):
                    value = viterbi(problem.chains, chain, arc_scores, scores.windows, state.trellis, chosen)
                    state.values[chain] = value
                total += state.values[chain]
    return total


@spliced
def best_tree(
    problem: Problem, scores: Parts, state: State, grand: GrandChart | None, root: int, stop: int, last: float
) -> float:
    """Label each edge at its best, decode the tree again if an edge has moved, and return TA's maximum."""
    edges, moved = problem.edges, False
    for edge in range(edges.first[root], edges.first[stop]):
        best, state.labels[edge] = scores.edges[edge, NONE], NONE
        for label in (FORWARD, REVERSED):
            arc = problem.edge_arcs[edge, label]
            if arc >= 0 and scores.edges[edge, label] - state.multipliers[V, arc] > best:
                best, state.labels[edge] = scores.edges[edge, label] - state.multipliers[V, arc], label
        if best != state.edge_scores[edge]:
            state.edge_scores[edge], moved = best, True
            invalidate(state.chart, edges.head[edge] - root, edges.dependent[edge] - root)
    if moved:
        chart, siblings, length = state.chart, scores.siblings, stop - root - 1
        if grand is None:
            last = fill(chart, edges, state.edge_scores, siblings, root, length)
            backtrack(chart, edges, siblings, root, length, state.incoming)
        else:
            last = best_grand_tree(
                chart, grand, edges, state.edge_scores, siblings, root, length, state.incoming
            )
    for arc in _arcs(problem, root, stop):
        state.chosen[TA, arc] = False
    for word in range(root + 1, stop):
        edge = state.incoming[word]
        if state.labels[edge] != NONE:
            state.chosen[TA, problem.edge_arcs[edge, state.labels[edge]]] = True
    return last


@spliced
def join(problem: Problem, state: State, root: int, stop: int) -> float:
    """Make a feasible graph by joining the tree's arcs to one Markov model's; return v on the tree's."""
    side, penalty = PC if state.active[PC] else AC, 0.0
    for arc in _arcs(problem, root, stop):
        state.chosen[-1, arc] = state.chosen[side, arc] | state.chosen[TA, arc] | problem.required[arc]
        penalty += state.multipliers[V, arc] * state.chosen[TA, arc]
    return penalty


@spliced
def score_joined(problem: Problem, scores: Parts, state: State, root: int, stop: int) -> float:
    total = 0.0
    for side in (PC, AC):
        if state.active[side]:
            offset = side * problem.starts[-1]
            for chain in range(offset + root, offset + stop):
                total += follow(problem.chains, chain, state.chosen[-1], scores.windows, state.trellis)
            for arc in _arcs(problem, root, stop):
                total += scores.arcs[side, arc] * state.chosen[-1, arc]
    return total


@spliced
def _models_differ(problem: Problem, state: State, root: int, stop: int) -> bool:
    differ = False
    for arc in _arcs(problem, root, stop):
        differ |= state.chosen[PC, arc] != state.chosen[AC, arc]
    return differ and state.active[PC] and state.active[AC]


@spliced
def step(
    problem: Problem, scores: Parts, state: State, root: int, stop: int, step_size: float, v_waits: bool
) -> bool:
    """Step against the subgradient. Return whether it was zero, which certifies the solution."""
    active, chosen, multipliers, steps = state.active, state.chosen, state.multipliers, state.steps
    models, agreed = np.int64(active[PC]) + np.int64(active[AC]), True
    if models == 0:
        return True
    for arc in _arcs(problem, root, stop):
        yp, ya, yt = np.float64(chosen[PC, arc]), np.float64(chosen[AC, arc]), np.float64(chosen[TA, arc])
        slack = 0.0 if v_waits else (yp + ya) / models - yt
        gradients = (yp - ya if models == 2 else 0.0, slack if slack < 0 or multipliers[V, arc] > 0 else 0.0)
        if gradients[U] == 0 and gradients[V] == 0:
            continue
        agreed = False
        for which in (U, V):
            gradient, last = gradients[which], steps[which, arc]
            if gradient != 0:
                size = step_size if last == 0 else abs(last) * (GROWTH if last * gradient > 0 else DECAY)
                steps[which, arc] = size if gradient > 0 else -size
                multipliers[which, arc] -= size * gradient
        multipliers[V, arc] = max(multipliers[V, arc], 0.0)
        share = multipliers[V, arc] / models
        state.arc_scores[PC, arc] = scores.arcs[PC, arc] + share + multipliers[U, arc]
        state.arc_scores[AC, arc] = scores.arcs[AC, arc] + share - multipliers[U, arc]
        state.values[problem.predicate[arc]] = np.nan
        state.values[problem.starts[-1] + problem.argument[arc]] = np.nan
    return agreed


@spliced
def keep(problem: Problem, state: State, solution: Solution, root: int, stop: int) -> None:
    for arc in _arcs(problem, root, stop):
        solution.arcs[arc] = state.chosen[-1, arc]
    if state.active[TA]:
        for word in range(root + 1, stop):
            edge = state.incoming[word]
            solution.incoming[word], solution.labels[edge] = edge, state.labels[edge]
