"""Parsing with a stored compact model, which needs no torch."""

import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import graphparse
from tests.toy import ccg_bank

PATH = Path(__file__).parents[2] / "stored_models" / "format_1" / "compact.model"
SENTENCES = [graph.words for graph in ccg_bank(30, seed=3)] + [["猫"], ["cats", "see"] * 125]


@pytest.fixture(scope="module")
def parser():
    return graphparse.load(PATH)


def test_neither_the_batch_nor_threads_nor_pickling_change_a_bit(parser):
    alone = [parser.parse(words, probabilities=True) for words in SENTENCES]
    assert list(parser.parse_many(SENTENCES, probabilities=True)) == alone
    copy = pickle.loads(pickle.dumps(parser))
    assert list(copy.parse_many(SENTENCES[::-1] * 12, jobs=2, probabilities=True)) == alone[::-1] * 12


def test_given_tags_are_kept_and_read(parser):
    own = parser.parse(SENTENCES[0])
    given = parser.parse(SENTENCES[0], tags=own.tags[::-1])
    assert given.tags == own.tags[::-1]
    assert given.decoding.score != own.decoding.score


@pytest.mark.parametrize("factors", ["pc", "ta", "ac,ta", "pc,ac,ta"])
def test_an_explanations_contributions_sum_to_its_factors(parser, monkeypatch, factors):
    monkeypatch.setattr("graphparse.factorization.explanation.HEAVIEST", 99)
    graphs = parser.parse_many(SENTENCES[:5], explain=True, factors=factors)
    arcs = [(graph, arc) for graph in graphs for arc in graph.arcs]
    assert arcs
    for graph, arc in arcs:
        scores, features = arc.extra["explanation"].values()
        assert list(scores) == factors.split(",")
        assert sum(weight for _, weight in features) == pytest.approx(sum(scores.values()), abs=0.01)
        assert all(
            f"p={graph.words[arc.predicate]} a={graph.words[arc.argument]}" in name for name, _ in features
        )


def test_sizes_that_the_kernels_would_read_past_are_refused(parser):
    model = parser._system
    changes = [
        {"table": model.table[:-1]},
        {"scales": model.scales[:-1]},
        {"scales": model.scales * np.inf},
        {"hashed": model.hashed + 1},
        {"hidden": 2 * model.hidden},
        {"layers": model.layers + 1},
        {"shape": replace(model.shape, pair_width=32)},
        {"shape": replace(model.shape, order=3)},
        *({"weights": model.weights | {name: weight[:-1]}} for name, weight in model.weights.items()),
    ]
    for change in changes:
        with pytest.raises(ValueError, match=r"not f|size"):
            replace(model, **change)


def test_parsing_imports_no_torch():
    script = (
        "import graphparse, sys; graphparse.load(sys.argv[1]).parse('a b'); print('torch' in sys.modules)"
    )
    assert (
        subprocess.run([sys.executable, "-c", script, PATH], capture_output=True, text=True).stdout
        == "False\n"
    )
