"""What all four grammar-based parsers promise."""

import pickle
import random
from dataclasses import replace

import pytest

import graphparse
from graphparse.ccg.dependencies import derive
from graphparse.errors import InputError

HARSHEST = {
    "shift-reduce": {"beam": 1},
    "dependency-model": {"beam": 1},
    "frontier": {"threshold": 1e9},
    "chart": {"cutoff": 0},
}


@pytest.fixture(params=HARSHEST)
def parser(request, parsers):
    return parsers[request.param]


def test_a_tiny_corpus_is_learnt(parser, toy):
    for gold, found in zip(toy, parser.parse_many(toy), strict=True):
        assert (found.categories, found.derivation.fragments()) == (gold.categories, 1)
        assert {arc[:3] for arc in found.arcs} == {arc[:3] for arc in gold.arcs}


def test_copies_parse_alike_and_a_seed_fixes_the_model(parser, toy, tmp_path):
    parser.save(tmp_path / "first")
    graphparse.train(toy, system=parser._system.name).save(tmp_path / "second")
    assert (tmp_path / "first").read_bytes() == (tmp_path / "second").read_bytes()
    sentences = [graph.words[::-1] for graph in toy]
    options = {"nbest": 3} if "nbest" in parser._system.options else {}
    expected = [parser.parse(sentence, **options) for sentence in sentences]
    for copy in (graphparse.load(tmp_path / "first"), pickle.loads(pickle.dumps(parser))):
        assert list(copy.parse_many(sentences, jobs=2, **options)) == expected


@pytest.mark.parametrize("harsh", [False, True])
def test_every_sentence_gets_a_derivation(parser, toy, harsh, tmp_path):
    vocabulary = [word for graph in toy for word in graph.words]
    sentences = [
        ["?"],
        ["Which", "birds", "does", "Ann", "feed", "?"],
        ["cats", ","] * 120 + ["and", "dogs", "chase", "mice"],
        random.Random(0).choices(vocabulary, k=600),
    ]
    graphs = list(parser.parse_many(sentences, **(HARSHEST[parser._system.name] if harsh else {})))
    for words, graph in zip(sentences, graphs, strict=True):
        assert graph.categories == graph.derivation.categories() and len(graph.categories) == len(words)
        assert graph.arcs == derive(graph)
    graphparse.write(graphs, tmp_path / "out.auto")
    assert [g.derivation for g in graphparse.read(tmp_path / "out.auto")] == [g.derivation for g in graphs]


def test_words_that_cannot_combine_are_left_as_fragments(parser, monkeypatch):
    monkeypatch.setattr("graphparse.comparison.adaptive.BETAS", (1.0,))
    graph = parser.parse(["the", "the", "the"], tags=["DT"] * 3, beta=1)
    assert graph.derivation.fragments() == 3


@pytest.mark.parametrize("system", HARSHEST)
def test_a_corpus_without_derivations_is_refused(toy, system):
    with pytest.raises(InputError, match="learns from CCG derivations"):
        graphparse.train([replace(graph, derivation=None) for graph in toy], system=system)
