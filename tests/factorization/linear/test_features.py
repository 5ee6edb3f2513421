"""Features as a file, and the switches that take stages away."""

from collections import Counter
from dataclasses import replace
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

import graphparse
from graphparse.cli import main
from graphparse.factorization.linear import model as linear
from graphparse.factorization.linear.features import PARTS, READABLE, read_features
from graphparse.graph import Arc, Graph
from graphparse.settings import TrainSettings
from tests.toy import ccg_bank, pairs

STORED = Path(__file__).parents[2] / "stored_models" / "format_1"
OWN = "[arcs: mine]  # ours\np.word a.word side, p.tag a-1.tag distance\n\n[pruner]\np.tag a.tag distance"


def templates_of(parser):
    factors = parser._system.factors
    models = vars(factors.scorer) | {"pruner": factors.pruner and factors.pruner.model}
    return {kind: model.templates for kind, model in models.items() if model}


def printed(capsys, *model):
    assert main(["info", "--features", *map(str, model)]) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize("settings", [{}, {"supertags": False}, {"pruning": "paper"}, {"features": OWN}])
def test_the_printed_templates_train_the_same_model_again(trained, settings, tmp_path, capsys):
    parser = trained(**settings)
    parser.save(tmp_path / "model")
    (tmp_path / "copy.txt").write_text(printed(capsys, tmp_path / "model"))
    again = graphparse.train(ccg_bank(), epochs=10, **settings | {"features": tmp_path / "copy.txt"})
    assert templates_of(again) == templates_of(parser)
    assert np.array_equal(*(each._system.factors.scorer.arcs.weights for each in (again, parser)))


def test_a_model_from_before_the_file_prints_the_templates_that_it_has(capsys):
    path = STORED / "factorization-graph.model"
    parser = graphparse.load(path)
    used = read_features(printed(capsys, path)).used(TrainSettings(**parser._card["settings"]))
    for kind, templates in templates_of(parser).items():
        assert templates == used.of("windows" if kind in ("pc", "ac") else kind)
    assert used.groups()[:2] == read_features(printed(capsys)).groups()[:2] == ["words", "neighbours"]
    assert main(["info", "--features", str(STORED / "chart.model")]) == 2


def test_a_model_has_the_templates_of_its_file_and_no_others(trained):
    parser = trained(features=OWN)
    own = {"arcs": ("p.word a.word side", "p.tag a-1.tag distance"), "pruner": ("p.tag a.tag distance",)}
    assert templates_of(parser) == own
    assert graphparse.evaluate(ccg_bank(), parser.parse_many(ccg_bank())).uf > 80


def test_every_atom_that_a_file_may_have_can_be_trained():
    text = "".join(
        f"[{part}]\n"
        + "\n".join([*(f"{word}+1.{column}" for word in words for column in READABLE), *values, ""])
        for part, (words, values) in PARTS.items()
    )
    parser = graphparse.train(
        ccg_bank(8), features=text, order=3, syntax="transition", epochs=1, grandchildren=True
    )
    assert templates_of(parser)["pc"] == read_features(text).of("windows")
    sentences = [graph.words for graph in ccg_bank(8, 1)]
    assert list(parser.parse_many(sentences, explain=True)) == [
        parser.parse(s, explain=True) for s in sentences
    ]


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\n")])
def test_a_file_reads_alike_however_it_was_saved(tmp_path, encoding, newline):
    (tmp_path / "file").write_text(OWN.replace(" ", "\t "), encoding, newline=newline)
    assert read_features(str(tmp_path / "file")) == read_features(OWN)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("p.word", ":1: a template must come under a heading"),
        ("\n[arks]", ":2: a heading is"),
        ("[arcs: two words]", ":1: a heading is"),
        ("[arcs]\nside\nside, p.wrod", ":3: in the template 'p.wrod', the column 'wrod' is unknown"),
        ("[arcs]\np.category", ":2: .* the column 'category' is unknown"),
        ("[arcs]\np", ":2: .* 'p' is unknown"),
        ("[arcs]\nside.word", ":2: .* 'side.word' is unknown"),
        ("[edges]\np.word", r":2: .* \[edges\] has h.COLUMN, d.COLUMN, distance"),
        ("[arcs]\np+4.word", ":2: .* more than 3 words away"),
        ("[arcs]\n" + "side " * 7, ":2: .* more than 6 atoms"),
        ("", "no template is left for the factors"),
        ("[arcs]\npath\n[pruner]\nside", "no template is left for the factors"),
        ("[arcs]\nside", "no template is left for the pruner"),
    ],
)
def test_a_bad_file_is_refused_with_its_line_before_training(text, message, tmp_path, monkeypatch):
    monkeypatch.setattr(linear, "train_tagger", lambda *_: pytest.fail("training began"))
    (tmp_path / "file").write_text(text)
    with pytest.raises(graphparse.InputError, match=f"file.*{message}"):
        graphparse.train(ccg_bank(), features=tmp_path / "file")


def test_only_a_model_with_grandchildren_has_their_templates_and_it_must(trained):
    assert "[grandchildren]" not in trained()._system.factors.features
    with pytest.raises(graphparse.InputError, match=r"\[grandchildren\]"):
        graphparse.train(ccg_bank(), features=OWN, grandchildren=True)


@pytest.mark.parametrize("syntax", ["none", "graph", "transition"])
def test_with_no_supertags_the_corpus_categories_reach_no_arc(syntax):
    """The categories are shuffled among the words, so training draws the same random numbers."""
    bank = ccg_bank(noisy=True)
    shuffled = [replace(graph, categories=graph.categories[::-1]) for graph in bank]

    def scores(graphs, **settings):
        parser = graphparse.train(graphs, syntax=syntax, epochs=1, **settings)
        return [graph.decoding for graph in parser.parse_many(ccg_bank(seed=1))]

    assert scores(bank, supertags=False) == scores(shuffled, supertags=False)
    assert syntax != "none" or scores(bank) != scores(shuffled)


@pytest.mark.parametrize("settings", [{"supertags": False}, {"pruning": "paper"}, {"pruning": "none"}])
def test_each_switch_gives_a_whole_parser_that_survives_its_file(trained, settings, tmp_path, monkeypatch):
    trained(**settings).save(tmp_path / "model")
    gold, options = ccg_bank(30, seed=1), {"probabilities": True, "explain": True}
    found = list(trained(**settings).parse_many(gold, **options))
    assert graphparse.evaluate(gold, found).lf > 80
    monkeypatch.setattr(linear, "DENSE_PARTS", 1000)
    assert list(graphparse.load(tmp_path / "model").parse_many(gold, **options)) == found


def candidates_of(parser, graph):
    (reading,) = parser._system.read([graph])
    return set(zip(*((ends - 1).tolist() for ends in reading.candidates[:2]), strict=True))


def test_the_papers_pruning_leaves_the_pairs_of_tags_that_training_joined(trained):
    bank, graph = ccg_bank(), max(ccg_bank(seed=1), key=lambda graph: len(set(graph.tags)))
    seen = {(each.tags[p], each.tags[a]) for each in bank for p, a in pairs(each)}
    every = set(permutations(range(len(graph.words)), 2))
    wanted = {(p, a) for p, a in every if (graph.tags[p], graph.tags[a]) in seen}
    assert candidates_of(trained(pruning="paper"), graph) == wanted < every
    assert candidates_of(trained(pruning="none"), graph) == every | {(-1, a) for _, a in every}


@pytest.mark.parametrize("factors", ["pc", "ac", "pc,ac,ta"])
def test_the_papers_pruning_limits_a_words_arcs_to_its_tags_record(factors):
    bank = [Graph(["v", "n"], ["V", "N"], arcs=[Arc(0, 1)])] * 5
    graph = Graph(list("vvnnn"), list("VVNNN"))

    def most(pruning, **options):
        parser = graphparse.train(bank, pruning=pruning, features="[arcs]\np.tag a.tag side\n", epochs=3)
        found = pairs(parser.parse(graph, factors=factors, **options))
        return [max(Counter(ends).values()) for ends in zip(*found, strict=True)]

    assert most("none") == [3, 2]
    assert most("paper") == [1 if "pc" in factors else 3, 1 if "ac" in factors else 2]
    assert most("paper", require=[(0, 2), (0, 3)])[0] >= 2
