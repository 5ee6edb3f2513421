import json
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest

import graphparse
from graphparse.errors import SettingsError
from graphparse.settings import ParseOptions, TrainSettings


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"factors": "pc,xx"}, "unknown factor 'xx'; choose from pc, ac, ta"),
        ({"factors": []}, "unknown factor"),
        ({"factors": None}, "unknown factor"),
        ({"order": 0}, "unknown order 0; choose from 1, 2, 3"),
        ({"order": 2.0}, "order must be a whole number"),
        ({"order": True}, "order must be a whole number"),
        ({"syntax": "tree"}, "unknown syntax"),
        ({"system": "cky"}, "unknown system"),
        ({"epochs": 0}, "epochs must be"),
        ({"seed": -1}, "seed must be"),
        ({"seed": None}, "seed must be"),
        ({"joint": "no"}, "joint must be True or False"),
        ({"encoder": ""}, "encoder must be a name"),
        ({"beam": 4}, "only with the syntax 'transition'"),
        ({"beam": 2000, "syntax": "transition"}, "at most 1,024"),
        ({"system": "chart", "order": 3}, "not of chart"),
        ({"encoder": "x", "syntax": "graph"}, "no syntax features"),
        ({"checkpoint": "x"}, "only training with an encoder"),
        ({"epoch": 3}, "unknown option 'epoch'"),
        ({"unlabelled": ["a"]}, "go together"),
    ],
)
def test_bad_settings_are_refused_before_the_corpus_is_read(settings, message):
    with pytest.raises(SettingsError, match=message):
        graphparse.train(iter(lambda: pytest.fail("the corpus was read"), None), **settings)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("max_iterations", [0, None, 1.5, 2**31]),
        ("time_limit", [0, None, "1", float("nan")]),
        ("retag", ["no", None, []]),
        ("beta", [0, 1.1, "0.1"]),
        ("cutoff", [-0.1, float("nan")]),
        ("threshold", [float("inf"), float("nan")]),
        ("nbest", [0, 10**6]),
    ],
)
def test_bad_options_are_named(name, values):
    for value in values:
        with pytest.raises(SettingsError, match=f"^{name} m"):
            ParseOptions(**{name: value})


@pytest.mark.parametrize("spelling", ["pc,ta", "TA+PC", "ta, pc", ["ta", "pc", "ta"], {"pc", "ta"}])
def test_factors_may_be_spelt_in_any_usual_way(spelling):
    assert ParseOptions(factors=spelling).factors == TrainSettings(factors=spelling).factors == ("pc", "ta")


def test_numpy_numbers_and_paths_become_values_that_a_card_can_hold():
    given = TrainSettings(seed=np.int64(3), order=np.int8(1), joint=np.False_, encoder=Path("folder"))
    plain = TrainSettings(seed=3, order=1, joint=False, encoder="folder")
    assert json.dumps(asdict(given)) == json.dumps(asdict(plain))
