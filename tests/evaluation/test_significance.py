import numpy as np
import pytest
from scipy import stats

from graphparse.errors import InputError, SettingsError
from graphparse.evaluation import Bootstrap, confidence_intervals, evaluate, paired_bootstrap
from graphparse.graph import Arc, Graph

RIGHT, WRONG = Graph(["a", "b"], arcs=[Arc(0, 1)]), Graph(["a", "b"], arcs=[Arc(1, 0)])


def scored(outcomes):
    return evaluate([RIGHT] * len(outcomes), [RIGHT if right else WRONG for right in outcomes])


def test_the_interval_of_a_proportion_is_binomial():
    interval = confidence_intervals(scored([True] * 300 + [False] * 100))["UF"]
    assert interval == pytest.approx(np.array(stats.binom.interval(0.95, 400, 0.75)) / 4, abs=0.26)


def test_the_p_value_is_near_that_of_the_sign_test():
    one = scored([True] * 60 + [False] * 40 + [True, False] * 150)
    other = scored([False] * 60 + [True] * 40 + [True, False] * 150)
    test = paired_bootstrap(one, other)["UF"]
    assert test.difference == pytest.approx(5)
    assert test.interval == pytest.approx((0.1, 9.9), abs=0.4)
    assert test.p_value == pytest.approx(stats.binomtest(60, 100).pvalue, abs=0.012)
    assert paired_bootstrap(other, one)["UF"].p_value == test.p_value
    assert paired_bootstrap(one, other, Bootstrap(seed=1))["UF"].p_value != test.p_value
    assert paired_bootstrap(one, one)["UF"] == (0, (0, 0), 1)


@pytest.mark.parametrize("size", [0, 1, 2, 3, 5])
def test_a_few_sentences_prove_nothing(size):
    assert paired_bootstrap(scored([True] * size), scored([False] * size))["UF"].p_value > 0.05


def test_bad_calls_are_refused():
    with pytest.raises(InputError, match="same gold"):
        paired_bootstrap(scored([True]), scored([True, True]))
    for settings in ({"samples": 0}, {"seed": -1}, {"level": 95}):
        with pytest.raises(SettingsError):
            Bootstrap(**settings)
