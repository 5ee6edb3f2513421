"""The joint problem as an integer program, to check the dual loop and to close the gaps that it leaves.

The program shares no reasoning with the dynamic programs. A chain is a unit of flow through its
lattice. A tree is one head for each word, no two edges that cross, and a flow from the root that
reaches every word.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from graphparse.decoding.problem import FORWARD, NONE, REVERSED, TA, Parts, Problem, Solution
from treeconv.grandchildren import lineage_of

Terms = list[tuple[int, float]]


class _Program:
    """A sparse maximisation over variables that start at 0, built a row at a time."""

    def __init__(self) -> None:
        self.variables: list[tuple[float, float, bool]] = []
        self.entries: list[tuple[int, int, float]] = []
        self.limits: list[tuple[float, float]] = []

    def variable(self, score: float, most: float = 1, integer: bool = False) -> int:
        self.variables.append((score, most, integer))
        return len(self.variables) - 1

    def constrain(self, terms: Sequence[tuple[int, float]], low: float, high: float) -> None:
        self.entries += [(len(self.limits), variable, weight) for variable, weight in terms]
        self.limits.append((low, high))

    def solve(self, seconds: float) -> tuple[np.ndarray | None, float, bool]:
        """Return the best values found, an upper bound, and whether they are proved optimal."""
        scores, most, integer = np.array(self.variables).T
        rows, columns, weights = np.array(self.entries).T
        shape = len(self.limits), len(scores)
        matrix = coo_array((weights, (rows.astype(np.int32), columns.astype(np.int32))), shape)
        result = milp(
            -scores,
            integrality=integer,
            bounds=Bounds(0, most),
            constraints=LinearConstraint(matrix, *np.array(self.limits).T),
            options={"mip_rel_gap": 0, "time_limit": seconds},
        )
        bound = np.inf if result.mip_dual_bound is None else -result.mip_dual_bound
        # Where labellings tie, a chain's flow may be split between them, so only the integers are rounded.
        values = None if result.x is None else np.where(integer, np.round(result.x), result.x)
        return values, bound, result.status == 0


class Answer(NamedTuple):
    """One sentence's result. The score is -inf if time ran out before any graph was found."""

    arcs: list[int]
    labelled_edges: list[tuple[int, int]]
    score: float
    bound: float
    optimal: bool


def solve(problem: Problem, scores: Parts, factors: Sequence[int], sentence: int, seconds: float) -> Answer:
    """Solve one sentence of a batch."""
    root, stop = problem.starts[sentence : sentence + 2].tolist()
    if stop == root + 1:
        chains = [side * problem.starts[-1] + root for side in factors if side != TA]
        score = float(sum(scores.windows[slice(*problem.chains.first[at : at + 2])].max() for at in chains))
        return Answer([], [], score, score, True)
    program, sides = _Program(), [side for side in factors if side != TA]
    arcs = {
        arc: program.variable(scores.arcs[sides, arc].sum(), integer=True)
        for arc in range(*problem.chains.member_first[[root, stop]])
    }
    for side in sides:
        for node in range(root, stop):
            _add_chain(program, problem, scores, side * problem.starts[-1] + node, arcs)
    labelled = _add_tree(program, problem, scores, root, stop, arcs) if TA in factors else {}
    values, bound, optimal = program.solve(seconds)
    if values is None:
        return Answer([], [], -np.inf, bound, False)
    score = float(values @ np.array(program.variables)[:, 0])
    edges = [key for key, variable in labelled.items() if values[variable]]
    yielded = {problem.edge_arcs[edge, label] for edge, label in edges if label != NONE}
    chosen = [a for a in arcs if (values[arcs[a]] if sides else a in yielded or problem.required[a])]
    return Answer(chosen, edges, score, score if optimal else bound, optimal)


def close_gaps(
    problem: Problem, scores: Parts, factors: Sequence[int], solution: Solution, seconds: float
) -> None:
    """Improve in place each sentence that is not yet exact, giving each at most so many seconds."""
    for sentence in np.flatnonzero(~solution.exact):
        answer = solve(problem, scores, factors, int(sentence), seconds)
        if answer.score > solution.score[sentence]:
            solution.score[sentence] = answer.score
            solution.arcs[slice(*problem.chains.member_first[problem.starts[sentence : sentence + 2]])] = (
                False
            )
            solution.arcs[answer.arcs] = True
            for edge, label in answer.labelled_edges:
                solution.incoming[problem.edges.dependent[edge]], solution.labels[edge] = edge, label
        bound = solution.score[sentence] if answer.optimal else min(answer.bound, solution.bound[sentence])
        solution.bound[sentence], solution.exact[sentence] = bound, answer.optimal


def _add_chain(program: _Program, problem: Problem, scores: Parts, chain: int, arcs: dict[int, int]) -> None:
    chains = problem.chains
    members = chains.members[slice(*chains.member_first[chain : chain + 2])]
    uses: dict[int, Terms] = {arc: [(arcs[arc], -1)] for arc in members}
    balance: dict[int, Terms] = {}
    for window in range(*chains.first[chain : chain + 2]):
        flow, arc = program.variable(scores.windows[window]), chains.arcs[window, 0]
        balance.setdefault(chains.source[window], []).append((flow, 1))
        if arc >= 0:
            balance.setdefault(chains.target[window], []).append((flow, -1))
            uses[arc].append((flow, 1))
    for state, terms in balance.items():
        program.constrain(terms, state == 0, state == 0)
    for terms in uses.values():
        program.constrain(terms, 0, 0)


def _add_tree(
    program: _Program, problem: Problem, scores: Parts, root: int, stop: int, arcs: dict[int, int]
) -> dict[tuple[int, int], int]:
    """Add a labelled projective tree whose arcs are in the graph. Return its (edge, label) variables."""
    edges = problem.edges
    used = {edge: program.variable(0, integer=True) for edge in range(edges.first[root], edges.first[stop])}
    labelled = {}
    yields: dict[int, Terms] = {arc: [(variable, -1)] for arc, variable in arcs.items()}
    for edge, variable in used.items():
        labels = [label for label in (FORWARD, REVERSED) if problem.edge_arcs[edge, label] >= 0]
        for label in [*labels, NONE]:
            labelled[edge, label] = program.variable(scores.edges[edge, label], integer=True)
        for label in labels:
            yields[problem.edge_arcs[edge, label]].append((labelled[edge, label], 1))
        program.constrain([(variable, -1)] + [(labelled[edge, label], 1) for label in [*labels, NONE]], 0, 0)
    for terms in yields.values():
        program.constrain(terms, -np.inf, 0)
    _make_projective_tree(program, problem, root, stop, used)
    _add_siblings(program, problem, scores, used)
    if len(scores.grandchildren):
        _add_grandchildren(program, problem, scores, root, used)
    return labelled


def _make_projective_tree(
    program: _Program, problem: Problem, root: int, stop: int, used: dict[int, int]
) -> None:
    head, dependent = problem.edges.head.tolist(), problem.edges.dependent.tolist()
    into: dict[int, list[int]] = {word: [] for word in range(root + 1, stop)}
    kept: dict[int, Terms] = {node: [] for node in range(root, stop)}
    for edge, variable in used.items():
        into[dependent[edge]].append(edge)
        flow = program.variable(0, most=stop - root)
        program.constrain([(flow, 1), (variable, root - stop)], -np.inf, 0)
        kept[dependent[edge]].append((flow, 1))
        kept[head[edge]].append((flow, -1))
    for word, edges in into.items():
        program.constrain([(used[edge], 1) for edge in edges], 1, 1)
        program.constrain(kept[word], 1, 1)
    for edge, variable in used.items():
        low, high = sorted((head[edge], dependent[edge]))
        for word in range(low + 1, high):  # in a projective tree, a word under an edge has its head there
            if outside := [(used[other], 1.0) for other in into[word] if not low <= head[other] <= high]:
                program.constrain([(variable, 1), *outside], 0, 1)


def _add_siblings(program: _Program, problem: Problem, scores: Parts, used: dict[int, int]) -> None:
    """Each edge follows one inner sibling or none; at most one follows each, and one a side follows none."""
    edges = problem.edges
    followed: dict[int, Terms] = {edge: [(variable, -1)] for edge, variable in used.items()}
    innermost: dict[tuple[int, int], Terms] = {}
    for edge, variable in used.items():
        outward = 1 if edges.dependent[edge] > edges.head[edge] else -1
        parts = [
            program.variable(score) for score in scores.siblings[slice(*edges.sibling_start[edge : edge + 2])]
        ]
        program.constrain([(variable, -1)] + [(part, 1) for part in parts], 0, 0)
        innermost.setdefault((edges.head[edge], outward), []).append((parts[0], 1))
        for k, part in enumerate(parts[1:], 1):
            followed[edge - k * outward].append((part, 1))
    for terms in followed.values():
        program.constrain(terms, -np.inf, 0)
    for terms in innermost.values():
        program.constrain(terms, 0, 1)


def _add_grandchildren(
    program: _Program, problem: Problem, scores: Parts, root: int, used: dict[int, int]
) -> None:
    """Each edge that leaves a word follows one edge into that word, which must be in the tree too."""
    lineage = lineage_of(problem.edges)
    follows: dict[int, Terms] = {
        edge: [(used[edge], -1)] for edge in used if problem.edges.head[edge] != root
    }
    for upper, variable in used.items():
        own = scores.grandchildren[slice(*lineage.start[upper : upper + 2])]
        for lower, score in enumerate(own, lineage.onward[upper]):
            part = program.variable(score)
            program.constrain([(part, 1), (variable, -1)], -np.inf, 0)
            follows[lower].append((part, 1))
    for terms in follows.values():
        program.constrain(terms, 0, 0)
