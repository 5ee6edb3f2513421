from collections import Counter

import numpy as np
import pytest
from scipy.special import softmax

from graphparse.learning.classifier import Limits, classify, fit, probabilities
from graphparse.learning.learner import Learner
from graphparse.learning.model import Linear
from graphparse.learning.templates import Events
from graphparse.learning.words import Words

NO_WORDS = Words.of([])


def test_the_learner_equals_averaged_adagrad_over_a_dictionary():
    random, templates = np.random.default_rng(0), ("x", "x y")
    x, y = np.divmod(np.arange(6), 2)
    events, learner = Events.of(NO_WORDS, x=x, y=y), Learner(templates, 2, 100_000, rate=0.3, damping=0.5)
    features = [[(x[row],), (x[row], y[row])] for row in range(6)]
    weights, squares, totals = Counter(), Counter(), Counter()
    for _ in range(steps := 30):
        changes, summed = random.integers(-1, 2, (6, 2)) * (random.random() < 0.8), Counter()
        learner.follow(events, changes)
        for (row, output), change in np.ndenumerate(changes):
            summed.update({(feature, output): change for feature in features[row]})
        for key, change in summed.items():
            squares[key] += change**2
            weights[key] += 0.3 * change / (0.5 + squares[key]) ** 0.5
        totals.update(weights)

    def scores(table):
        return np.array([[sum(table[f, output] for f in row) for output in (0, 1)] for row in features])

    averaged = learner.averaged()
    assert learner.model.score(events) == pytest.approx(scores(weights), abs=1e-5)
    assert averaged.weights.dtype == np.int8
    # The mean counts the weights before the first step too, and each is rounded to a byte.
    assert averaged.score(events) == pytest.approx(scores(totals) / (steps + 1), abs=averaged.scale)


def test_a_learner_that_never_moved_scores_zero():
    assert not Learner(("x",), 2, 50).averaged().score(Events.of(NO_WORDS, x=[1, 2])).any()


@pytest.mark.parametrize(("outputs", "changes"), [([2], [1]), ([-1], [1]), ([0], [1, 1])])
def test_an_update_outside_the_model_is_refused(outputs, changes):
    with pytest.raises(ValueError, match="each change"):
        Learner(("x",), 2, 50).update(Events.of(NO_WORDS, x=[1]), [0], outputs, changes)


@pytest.mark.parametrize("width", [3, 20])
def test_choices_equal_a_softmax_over_the_classes_within_the_limits(width):
    random = np.random.default_rng(width)
    model = Linear(("x",), width, random.normal(size=5000).astype(np.float32))
    events = Events.of(NO_WORDS, x=np.arange(50))
    limits = Limits(np.arange(width) % 3, random.integers(1, 3, 50))
    assert probabilities(model, events) == pytest.approx(softmax(model.score(events), axis=1), abs=1e-6)
    allowed = limits.need <= limits.room[:, None]
    expected = softmax(np.where(allowed, model.score(events), -np.inf), axis=1)
    best, second, probability = classify(model, events, limits=limits)
    assert np.array_equal([best, second], np.argsort(-expected)[:, :2].T)
    assert probability == pytest.approx(expected.max(axis=1), abs=1e-4)


def test_fitted_probabilities_are_the_shares_in_the_data_and_unknown_classes_teach_nothing():
    gold = np.repeat([0, 1, 2, -1, 1, 2], [140, 40, 20, 300, 100, 100])
    events = Events.of(NO_WORDS, x=np.arange(700) >= 500)
    model = fit(Learner(("x",), 3, 1000, rate=0.5), events, gold, 20, np.random.default_rng(0))
    expected = np.array([[0.7, 0.2, 0.1], [0, 0.5, 0.5]])
    assert probabilities(model, events)[[0, -1]] == pytest.approx(expected, abs=0.03)


def test_a_word_sees_the_choices_before_it():
    sentences = [["x"] * length for length in (1, 4, 7, 8)]
    words, gold = Words.of(sentences), np.array([place % 3 for s in sentences for place in range(len(s))])
    learner = Learner(("w-1.tag",), 3, 1000, rate=0.5)
    model = fit(learner, Events.of(words, w=words.nodes), gold, 20, np.random.default_rng(0), "tag")
    longer = Words.of([["x"] * 30])
    best = classify(model, Events.of(longer, w=longer.nodes), "tag").best
    assert best.tolist() == longer["tag"][longer.nodes].tolist() == [0, 1, 2] * 10
