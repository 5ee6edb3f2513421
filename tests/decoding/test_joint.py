from itertools import combinations, product

import numpy as np
import pytest

import treeconv
from graphparse.decoding import exact
from graphparse.decoding.dual import decode, reference
from graphparse.decoding.problem import AC, NONE, PC, TA, Parts, make_problem, parts_of, zero_parts
from tests.brute_force import grandchild_parts, projective_trees, sibling_parts
from treeconv.dense import sibling_triples
from treeconv.grandchildren import grandchild_triples

COMBINATIONS = [factors for size in (1, 2, 3) for factors in combinations((PC, AC, TA), size)]
MODELS = [(factors, False) for factors in COMBINATIONS] + [
    (each, True) for each in COMBINATIONS if TA in each
]


def random_problem(random, lengths, order, arcs=7, required=0.0, grandchildren=False):
    starts = np.concatenate(([0], np.cumsum(np.add(lengths, 1))))
    pairs = []
    for root, length in zip(starts, lengths, strict=False):
        every = [(root + p, root + a) for p in range(length + 1) for a in range(1, length + 1) if p != a]
        pairs += sorted(every[i] for i in random.permutation(len(every))[:arcs])
    predicate, argument = np.array(pairs, int).reshape(-1, 2).T
    problem = make_problem(starts, predicate, argument, order, random.random(len(pairs)) < required)
    return problem, Parts(*(random.normal(size=array.shape) for array in zero_parts(problem, grandchildren)))


def markov_score(problem, scores, side, graph):
    """Sum over the windows of each word's choices, as section 3.2 defines them."""
    chains, nodes, total = problem.chains, problem.starts[-1], 0.0
    order, owner = chains.arcs.shape[1], (problem.predicate, problem.argument)[side]
    for node in range(nodes):
        windows = range(*chains.first[side * nodes + node :][:2])
        table = {tuple(chains.arcs[window, ::-1]): scores.windows[window] for window in windows}
        choices = [-1] * (order - 1) + [arc for arc in graph if owner[arc] == node] + [-1]
        total += sum(table[tuple(choices[i : i + order])] for i in range(len(choices) - order + 1))
    return total + scores.arcs[side, list(graph)].sum()


def tree_score(problem, scores, graph):
    """The best labelled tree whose arcs all lie in the graph."""
    edges = {}
    for edge, pair in enumerate(zip(problem.edges.head, problem.edges.dependent, strict=True)):
        labels = [label for label in (0, 1) if problem.edge_arcs[edge, label] in graph]
        edges[pair] = scores.edges[edge, [*labels, NONE]].max()
    siblings = dict(zip(zip(*sibling_triples(problem.edges), strict=True), scores.siblings, strict=True))
    grand = dict(
        zip(zip(*grandchild_triples(problem.edges), strict=True), scores.grandchildren, strict=False)
    )
    return max(
        sum(edges.get((h, d), -np.inf) + siblings.get((h, s, d), -np.inf) for h, s, d in sibling_parts(heads))
        + sum(grand.get(part, -np.inf) for part in grandchild_parts(heads) if grand)
        for heads in projective_trees(problem.starts[-1] - 1)
    )


def optimum(problem, scores, factors):
    choices = [(True,) if required else (False, True) for required in problem.required]
    return max(
        sum(
            tree_score(problem, scores, graph) if f == TA else markov_score(problem, scores, f, graph)
            for f in factors
        )
        for graph in (np.flatnonzero(chosen).tolist() for chosen in product(*choices))
    )


def score_of(problem, scores, factors, solution):
    parts = parts_of(problem, solution, grandchildren=len(scores.grandchildren) > 0)
    total = (parts.edges * scores.edges).sum() + parts.siblings @ scores.siblings
    total += parts.grandchildren @ scores.grandchildren
    for side in set(factors) - {TA}:
        windows = problem.windows(side)
        total += parts.arcs[side] @ scores.arcs[side] + parts.windows[windows] @ scores.windows[windows]
    return total


@pytest.mark.parametrize("order", [2, 3])
@pytest.mark.parametrize(("factors", "grandchildren"), MODELS)
def test_both_solvers_agree_with_brute_force(factors, grandchildren, order):
    random, certified = np.random.default_rng([order, *factors]), 0
    for trial in range(15):
        problem, scores = random_problem(random, [trial % 5], order, 6, 0.3 * (trial > 9), grandchildren)
        best, solution = optimum(problem, scores, factors), decode(problem, scores, factors)
        assert solution.score[0] - 1e-9 <= best <= solution.bound[0] + 1e-9
        assert solution.score[0] == pytest.approx(score_of(problem, scores, factors, solution))
        assert solution.arcs[problem.required].all()
        assert solution.exact[0] or len(factors) > 1
        if solution.exact[0]:
            certified += 1
            assert solution.score[0] == pytest.approx(best)
        assert exact.solve(problem, scores, factors, 0, 60).score == pytest.approx(best)
    assert certified >= 10


@pytest.mark.parametrize("grandchildren", [False, True])
def test_longer_sentences_agree_with_the_integer_program(grandchildren):
    """Here the chart is banded and updated in part, which sentences of four words hardly test."""
    random = np.random.default_rng(1)
    for length in range(6, 14):
        problem, scores = random_problem(
            random, [length], 2, arcs=length // 2 + 2, grandchildren=grandchildren
        )
        for factors in ([TA], [PC, AC, TA]):
            solution, best = (
                decode(problem, scores, factors),
                exact.solve(problem, scores, factors, 0, 60).score,
            )
            assert solution.score[0] - 1e-6 <= best <= solution.bound[0] + 1e-6
            assert solution.score[0] == pytest.approx(score_of(problem, scores, factors, solution))


@pytest.mark.parametrize("grandchildren", [False, True])
def test_closing_the_gaps_of_a_batch_reaches_every_optimum(grandchildren):
    problem, scores = random_problem(
        np.random.default_rng(2), [5, 0, 6, 1, 4], 2, arcs=14, grandchildren=grandchildren
    )
    factors = PC, AC, TA
    solution = decode(problem, scores, factors, max_iterations=1)
    assert not solution.exact.all()
    assert (solution.score <= solution.bound).all()
    exact.close_gaps(problem, scores, factors, solution, 60)
    assert solution.exact.all()
    assert solution.score.sum() == pytest.approx(score_of(problem, scores, factors, solution))
    full = decode(problem, scores, factors)
    assert solution.score[full.exact] == pytest.approx(full.score[full.exact])


def test_the_two_charts_agree_where_grandchildren_score_nothing():
    random = np.random.default_rng(4)
    for arcs in (5, 20, 80):
        problem, scores = random_problem(random, [30, 0, 1, 17, 2], 2, arcs)
        plain = decode(problem, scores)
        grand = decode(problem, scores._replace(grandchildren=zero_parts(problem, True).grandchildren))
        assert grand.bound == pytest.approx(plain.bound)
        assert (grand.incoming == plain.incoming).all()


def test_the_reference_tree_keeps_what_dense_conversion_keeps():
    random = np.random.default_rng(3)
    for _ in range(20):
        predicate, argument = np.nonzero(~np.eye(7, dtype=bool) & (np.arange(7) > 0))
        problem = make_problem([0, 7], predicate, argument)
        gold = (random.random(len(predicate)) < 0.2) & (predicate > 0)
        graph = np.zeros((7, 7), bool)
        graph[predicate[gold], argument[gold]] = True
        kept = parts_of(problem, reference(problem, gold)).edges[:, :NONE].sum()
        assert kept == treeconv.to_graph(treeconv.to_tree(graph)).sum()


@pytest.mark.parametrize("arcs", [[(1, 1)], [(1, 0)], [(1, 4)], [(1, 9)], [(2, 1), (1, 2)], [(1, 2), (1, 2)]])
def test_bad_candidates_never_reach_a_kernel(arcs):
    with pytest.raises(ValueError, match="arc"):
        make_problem([0, 3, 5], *np.array(arcs).T)
