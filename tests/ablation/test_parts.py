import math

import pytest

from graphparse.ablation.plan import AblationSettings, hold_out, make_runs
from graphparse.ablation.results import certified_by_iteration
from graphparse.ablation.stages import kept_by_conversion
from graphparse.ablation.tuning import WIDEST, tune
from graphparse.errors import GraphparseWarning
from graphparse.factorization.linear.features import read_features
from graphparse.graph import Arc, Decoding, Graph


def test_tuning_finds_the_peak():
    def score(weights):
        return -((math.log2(weights["ac"]) - 1.5) ** 2) - (math.log2(weights["ta"]) + 2) ** 2

    tuned = tune(["pc", "ac", "ta"], score)
    assert tuned.weights == pytest.approx({"pc": 1, "ac": 2**1.5, "ta": 0.25}, abs=1e-4)
    assert (tuned.score, tuned.score_if_equal) == pytest.approx((0, -6.25), abs=1e-6)


def test_tuning_moves_only_for_a_real_gain_and_only_so_far():
    assert tune(["pc", "ta"], lambda weights: 50 + weights["ta"] / 1000).weights == {"pc": 1, "ta": 1}
    assert tune(["pc", "ta"], lambda weights: weights["ta"]).weights == {"pc": 1, "ta": 2**WIDEST}
    assert tune(["ac"], lambda weights: weights["ac"]).weights == {"ac": 1}


def test_conversion_loses_one_arc_of_a_triangle():
    triangle = Graph(list("abc"), arcs=[Arc(0, 1), Arc(1, 2), Arc(0, 2)])
    twice_labelled = Graph(list("ab"), arcs=[Arc(0, 1, "x"), Arc(0, 1, "y")], tops=[0])
    assert kept_by_conversion([triangle, twice_labelled, Graph([])]) == pytest.approx(100 * 4 / 5)


def test_the_curve_counts_only_certified_sentences():
    ends = [(True, 1), (True, 3), (True, 200), (False, 200)]
    curve = certified_by_iteration([Graph(["a"], decoding=Decoding(*end, 0, 0)) for end in ends])
    assert curve == [25] * 2 + [50] * 197 + [75]


def test_held_out_sentences_have_arcs_and_no_tags_and_are_not_trained_on(bank):
    graphs = [*bank(30, 0), *[Graph(["oh"])] * 20]
    corpus = hold_out(graphs)
    assert corpus.train == graphs[:27]
    assert [(g.words, g.arcs, g.tags) for g in corpus.dev] == [(g.words, g.arcs, None) for g in graphs[27:]]


@pytest.mark.filterwarnings("ignore:.*also in the training corpus")
def test_a_path_changes_with_all_that_its_file_depends_on_and_nothing_else(bank, tmp_path, monkeypatch):
    def paths(train=None, dev=None, **settings):
        corpora = {"train": train or bank(20, 0), "dev": dev or bank(5, 1)}
        run = make_runs(corpora, tmp_path, AblationSettings(**settings))[0]
        return run.model, run.output(run.sets[0], "pc")

    model, output = paths()
    assert paths(jobs=3, syntax="none") == (model, output)
    assert paths(dev=bank(5, 2))[0] == model and paths(dev=bank(5, 2))[1] != output
    (edited := tmp_path / "features").write_text(read_features(None).text())
    assert paths(features=edited, seeds=2) == (model, output)
    edited.write_text(read_features(None).without("edges").text())
    one_arc_less = bank(20, 0)
    one_arc_less[3].arcs.pop()
    others = [
        paths(train=one_arc_less),
        paths(seed=1),
        paths(order=3),
        paths(epochs=2),
        paths(syntax="graph"),
        paths(supertags=False),
        paths(pruning="paper"),
        paths(features=edited),
    ]
    monkeypatch.setattr("graphparse.ablation.plan._source_code", lambda: [b"edited"])
    assert len({model, paths()[0], *(other[0] for other in others)}) == 10


def test_scoring_on_the_training_sentences_is_pointed_out(bank, tmp_path):
    with pytest.warns(GraphparseWarning, match="20 of the 20 dev sentences are also in the training"):
        make_runs({"train": bank(20, 0), "dev": bank(20, 0)}, tmp_path, AblationSettings())
