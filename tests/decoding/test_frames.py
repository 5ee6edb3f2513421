"""The labelled factor against an enumeration of every category, graph and labelling."""

from functools import reduce
from itertools import product
from operator import or_

import numpy as np
import pytest

from graphparse.decoding import exact
from graphparse.decoding.dual import decode
from graphparse.decoding.frames import FILLED, FRAME, PREVIOUS, ROLE, Roles, label_problem
from graphparse.decoding.marginals import window_marginals
from graphparse.decoding.problem import AC, PC, TA, zero_parts
from tests.decoding.test_joint import markov_score, random_problem, tree_score

FILLS = np.array([0, 2, 4, 6], np.int32)  # a relation, slot 1, slot 2, and both


def random_roles(random, problem):
    """A node has up to three frames. One has every arc, and it need not be the first."""
    frame_first, role_first, roles = [0], [0], []
    for node in range(problem.starts[-1]):
        count = random.integers(1, 4)
        covering = random.integers(count)
        for frame in range(count):
            for arc in np.flatnonzero(problem.predicate == node):
                labels = random.permutation(len(FILLS))[: random.integers(frame == covering, 3)]
                roles += [(arc, label) for label in labels]
            role_first.append(len(roles))
        frame_first.append(len(role_first) - 1)
    columns = frame_first, range(frame_first[-1]), role_first, *np.array(roles).reshape(-1, 2).T
    return Roles(*(np.array(column, np.int32) for column in columns), FILLS)


def labellings(roles, table, node, arcs):
    """Each (score, frame, roles) that gives a predicate just these arcs."""
    for frame in range(*roles.frame_first[node : node + 2]):
        own = range(*roles.role_first[frame : frame + 2])
        for chosen in product(*([role for role in own if roles.arc[role] == arc] for arc in arcs)):
            path = [-1, *chosen, -1]
            filled = [reduce(or_, FILLS[roles.label[list(chosen[:at])]], 0) for at in range(len(path))]
            steps = zip(path, path[1:], filled, strict=False)
            yield sum(table[frame, *step] for step in steps), frame, chosen


def labelled(random, length, order, required=0.0, grandchildren=False):
    problem, scores = random_problem(random, [length], order, 6, required, grandchildren)
    roles = random_roles(random, problem)
    table = random.normal(size=(len(roles.category), len(roles.arc) + 1, len(roles.arc) + 1, 8))
    frames = label_problem(problem, roles)
    added = table[tuple(frames.windows[:, column] for column in (FRAME, PREVIOUS, ROLE, FILLED))]
    return problem, scores, table, frames, added


def best_labellings(problem, roles, table, graph):
    return [
        max(labellings(roles, table, node, [arc for arc in graph if problem.predicate[arc] == node]))
        for node in range(problem.starts[-1])
    ]


@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize("factors", [(PC,), (PC, AC), (PC, TA), (PC, AC, TA)])
def test_both_solvers_agree_with_brute_force(factors, order):
    random, certified = np.random.default_rng([order, *factors]), 0
    for trial in range(15):
        problem, bare, table, frames, added = labelled(
            random, trial % 5, order, 0.3 * (trial > 9), trial % 2 == 1
        )
        worth = {}
        for chosen in product(*[(True,) if required else (False, True) for required in problem.required]):
            graph = np.flatnonzero(chosen).tolist()
            worth[chosen] = sum(each[0] for each in best_labellings(problem, frames.roles, table, graph))
            worth[chosen] += sum(markov_score(problem, bare, side, graph) for side in set(factors) - {TA})
            worth[chosen] += tree_score(problem, bare, graph) if TA in factors else 0
        scores, best = frames.spread(bare, added), max(worth.values())
        solution = decode(frames.problem, scores, factors)
        assert solution.score[0] - 1e-9 <= worth[tuple(solution.arcs)] <= best <= solution.bound[0] + 1e-9
        if solution.exact[0]:
            certified += 1
            assert solution.score[0] == pytest.approx(best)
        assert exact.solve(frames.problem, scores, factors, 0, 60).score == pytest.approx(best)
        expected = best_labellings(problem, frames.roles, table, np.flatnonzero(solution.arcs))
        found_frames, found_roles = frames.chosen(scores, solution.arcs)
        assert found_frames.tolist() == [frame for _, frame, _ in expected]
        assert found_roles.tolist() == [role for _, _, roles in expected for role in roles]
    assert certified >= 10


def test_the_chance_of_each_role_equals_enumeration():
    random = np.random.default_rng(0)
    for _ in range(10):
        problem, _, table, frames, added = labelled(random, 3, 2)
        expected = np.zeros(len(frames.roles.arc))
        for node in range(problem.starts[-1]):
            own = np.flatnonzero(problem.predicate == node)
            subsets = (
                own[list(chosen)] if len(own) else own for chosen in product((False, True), repeat=len(own))
            )
            paths = [each for arcs in subsets for each in labellings(frames.roles, table, node, arcs)]
            for score, _, roles in paths:
                expected[list(roles)] += np.exp(score) / sum(np.exp(path[0]) for path in paths)
        chances = window_marginals(frames.problem.chains, 0, int(problem.starts[-1]), added)
        found = np.bincount(frames.windows[:, ROLE] + 1, chances, len(expected) + 1)[1:]
        assert found == pytest.approx(expected)


def test_a_lattice_that_outgrows_its_first_room_is_whole(monkeypatch):
    monkeypatch.setattr("graphparse.decoding.frames.ROOM", 1)
    random = np.random.default_rng(1)
    problem, _ = random_problem(random, [12], 2, arcs=144)
    frames = label_problem(problem, random_roles(random, problem))
    assert len(frames.windows) > problem.windows(PC).stop + 256
    bare = zero_parts(problem)
    bare.arcs[PC] = random.normal(size=144)
    solution = decode(frames.problem, frames.spread(bare, np.zeros(len(frames.windows))), [PC])
    assert (solution.arcs == (bare.arcs[PC] > 0)).all()
