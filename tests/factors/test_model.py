from dataclasses import replace

import numpy as np
import pytest

from graphparse.decoding.dual import decode
from graphparse.decoding.problem import AC, parts_of
from graphparse.factors import pruning
from graphparse.graph import Graph
from graphparse.linear.model import Linear
from graphparse.linear.templates import Events
from graphparse.linear.words import Words


def test_only_a_bank_that_attaches_every_word_charges_for_a_loose_one(trained):
    assert trained("ud")._system.factors.loose_cost > 0
    assert trained("ccg")._system.factors.loose_cost == 0


def test_the_charge_is_once_for_each_node_with_no_predicate(trained):
    model = trained("ccg")._system
    words = model.read([Graph(["cats", "see", "dogs"]), Graph(["owls", "hunt", "fish", "and", "boats"])])
    free, charged = (replace(model.factors, loose_cost=cost).score(words) for cost in (0.0, 3.0))
    solution = decode(free.problem, free.scores, [AC])
    loose = len(words.root) - len(set(free.problem.argument[solution.arcs]))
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
