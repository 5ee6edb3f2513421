from dataclasses import replace
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

import graphparse
from eval.suite import constructions
from eval.suite.__main__ import main
from graphparse.ccg.category import parse
from graphparse.graph import Arc
from graphparse.text import tokenise

SUITE = constructions()
GRAPHS = [graph for graphs in SUITE.values() for graph in graphs]


def test_eight_constructions_have_twenty_distinct_sentences_each():
    assert [len(graphs) for graphs in SUITE.values()] == [20] * 8
    assert len({graph.text for graph in GRAPHS}) == len({graph.id for graph in GRAPHS}) == 160


@pytest.mark.parametrize("name", SUITE)
def test_words_are_the_tokenisers(name):
    for graph in SUITE[name]:
        assert graph.words == tokenise(graph.text)[0]


@pytest.mark.parametrize("name", SUITE)
def test_each_slot_exists_in_its_category(name):
    for graph in SUITE[name]:
        arities = [parse(category).arity for category in graph.categories]
        assert graph.arcs, graph.id
        for arc in graph.arcs:
            assert 1 <= int(arc.label) <= arities[arc.predicate], (graph.id, arc)


def test_the_report_shows_a_planted_mistake_and_no_other(monkeypatch):
    answers = {graph.text: graph for graph in GRAPHS}
    right = answers["Maria taught her nephew to swim."]
    arcs = [Arc(5, 0, "1") if arc.predicate == 5 else arc for arc in right.arcs]
    answers[right.text] = replace(right, arcs=arcs)
    oracle = SimpleNamespace(parse_many=lambda texts: map(answers.get, texts))
    monkeypatch.setattr(graphparse, "load", lambda model: oracle, raising=False)

    result = CliRunner().invoke(main, ["--failures"], catch_exceptions=False)

    table, failures = result.output.split("\n\n")
    total = sum(len(graph.arcs) for graph in SUITE["control"])
    score = f"{100 * (total - 1) / total:.1f}"
    assert f"| control | 20 | {score} | {score} | 95.0 | 95.0 |" in table
    assert "| orders | 20 | 100.0 | 100.0 | 100.0 | 100.0 |" in table
    assert failures.splitlines() == [
        "- control.10: Maria taught her nephew to swim.",
        r"  - missing `swim:5 -> nephew:3`, slot 1 of `S[b]\NP`",
        r"  - extra `swim:5 -> Maria:0`, slot 1 of `S[b]\NP`",
    ]


@pytest.mark.parametrize(
    ("model", "unlabelled", "labelled"),
    [("default", 98.0, 95.5), ("fast", 97.5, 94.5), ("linear", 96.5, 92.5)],
)
def test_the_bundled_models_keep_to_their_floors(model, unlabelled, labelled):
    scores = graphparse.evaluate(GRAPHS, graphparse.load(model).parse_many(graph.text for graph in GRAPHS))
    assert scores.uf >= unlabelled
    assert scores.lf >= labelled
