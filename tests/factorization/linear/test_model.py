from dataclasses import replace

import numpy as np
import pytest

from graphparse.decoding.dual import decode
from graphparse.decoding.problem import AC, parts_of
from graphparse.factorization.linear import pruning
from graphparse.graph import Graph
from graphparse.learning.model import Linear
from graphparse.learning.templates import Events
from graphparse.learning.words import Words


def test_only_a_bank_that_attaches_every_word_charges_for_a_loose_one(trained):
    assert trained("ud")._system.factors.loose_cost > 0
    assert trained("ccg")._system.factors.loose_cost == 0


def test_the_charge_is_once_for_each_node_with_no_predicate(trained):
    model = trained("ccg")._system
    graphs = [Graph(["cats", "see", "dogs"]), Graph(["owls", "hunt", "fish", "and", "boats"])]
    models = (replace(model, factors=replace(model.factors, loose_cost=cost)) for cost in (0.0, 3.0))
    free, charged = (next(each.score(graphs)) for each in models)
    solution = decode(free.problem, free.scores, [AC])
    loose = free.problem.starts[-1] - len(set(free.problem.argument[solution.arcs]))
    used = parts_of(free.problem, solution).windows
    assert used @ (free.scores.windows - charged.scores.windows) == pytest.approx(3 * loose)


@pytest.mark.parametrize("lowest", [-8, -100])
def test_the_pruners_bar_falls_only_as_far_as_it_takes_to_keep_enough(lowest):
    random = np.random.default_rng(0)
    model = Linear(("x",), 2, random.uniform(0, 1, 5000).astype(np.float32))
    events = Events.of(Words.of([]), x=np.arange(1000))
    odds = np.diff(model.score(events))[:, 0]
    model, odds = replace(model, scale=-lowest), -lowest * odds
    answers = odds > np.quantile(odds, 0.78)
    bar = pruning._threshold(model, events, answers)
    enough = (odds > pruning.THRESHOLD).sum() >= pruning.FEWEST * answers.sum()
    assert enough == (lowest == -8)
    if enough:
        assert bar == pruning.THRESHOLD
    else:
        assert (odds > bar).sum() == pytest.approx(pruning.FEWEST * answers.sum(), abs=2)
