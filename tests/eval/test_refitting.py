from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import graphparse
from eval.suite import constructions
from graphparse.decoding.marginals import window_chances
from graphparse.decoding.problem import AC, PC, Parts, make_problem, zero_parts
from graphparse.factorization.neural.likelihood import by_arc
from graphparse.graph import Graph
from graphparse.parsing.parser import Parser, system_of
from graphparse.progress import Progress
from graphparse.training.corpora import usable
from tests.decoding.test_joint import markov_score

pytest.importorskip("torch")


def test_informed_sides_have_the_marginals_of_their_product_where_no_loop_joins_them():
    from eval.bundle.refitting import informed

    random = np.random.default_rng(0)
    problem = make_problem(np.array([0, 5]), np.array([1, 1, 2, 4]), np.array([2, 3, 3, 3]))
    graphs = np.array(list(product((0, 1), repeat=4)))
    for _ in range(10):
        scores = Parts(*(random.normal(size=array.shape) for array in zero_parts(problem)))
        weights = np.exp(
            [
                sum(markov_score(problem, scores, side, np.flatnonzero(graph).tolist()) for side in (PC, AC))
                for graph in graphs
            ]
        )
        for side in (PC, AC):
            found = by_arc(problem, side, window_chances(problem, informed(problem, scores), side))
            assert found == pytest.approx(weights @ graphs / weights.sum())


def test_refitting_teaches_the_markov_models_and_changes_nothing_else(monkeypatch):
    from eval.bundle import refitting

    monkeypatch.setattr(refitting, "BATCH", 200)
    monkeypatch.setattr(refitting, "RATE", 0.01)
    gold = usable(graph for graphs in constructions().values() for graph in graphs)
    before = system_of(graphparse.load("fast"))
    after = replace(refitting.refit(before, gold * 10, Progress(on=False)), balance=before.balance)

    def wholly_right(model):
        return graphparse.evaluate(gold, Parser(model, {}).parse_many(Graph(g.words) for g in gold)).lem

    assert wholly_right(after) > wholly_right(before) + 3
    changed = {name for name, weight in before.weights.items() if (weight != after.weights[name]).any()}
    assert {name.partition(".")[0] for name in changed} == {"arcs", "windows", "frames"}
