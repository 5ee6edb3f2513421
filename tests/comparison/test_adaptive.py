"""What is particular to `chart` and `frontier`."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest

import graphparse
from graphparse.comparison.adaptive import BETAS
from graphparse.comparison.normal_form import gold_forest
from graphparse.comparison.packed import STEP, forest_of, is_spanning, make_chart
from graphparse.errors import SettingsError
from graphparse.graph import Graph
from graphparse.settings import ParseOptions


@pytest.fixture(scope="module")
def shuffled(toy):
    random = np.random.default_rng(0)
    return [Graph(random.permutation(graph.words).tolist()) for graph in toy * 4]


def test_unpruned_the_two_parsers_give_the_same_answers(parsers, toy, shuffled, monkeypatch):
    monkeypatch.setattr("graphparse.comparison.adaptive.BETAS", BETAS[:2])  # so that some end in fragments
    by_cky = list(parsers["chart"].parse_many(toy + shuffled, cutoff=1))
    assert list(parsers["frontier"].parse_many(toy + shuffled, threshold=-inf)) == by_cky
    assert list(parsers["frontier"].parse_many(toy + shuffled, threshold=-1e9)) == by_cky
    assert {graph.derivation.fragments() == 1 for graph in by_cky} == {False, True}


def test_a_gold_forest_holds_the_derivation(toy, toy_grammar):
    for graph in toy:
        forest = gold_forest(toy_grammar, graph.derivation, 1)
        assert is_spanning(forest) and toy_grammar.derivation(forest.edges[:-1, STEP]) == graph.derivation


def test_categories_are_added_only_until_an_analysis_spans(parsers, shuffled):
    search, tried, attempts = parsers["chart"]._system.search(shuffled, ParseOptions(cutoff=1)), [], set()

    def build(chart, span):
        fits = search.build(chart, span)
        tried.append((np.exp(span.floor), is_spanning(forest_of(chart))))
        return fits

    for span in search.batch.spans():
        tried.clear()
        replace(search, build=build).forest(span)
        betas, spanned = zip(*tried, strict=True)
        assert betas == pytest.approx(BETAS[: len(betas)])
        assert not any(spanned[:-1]) and (spanned[-1] or len(betas) == len(BETAS))
        attempts.add(len(betas))
    assert len(attempts) > 2


@pytest.mark.parametrize("system", ["chart", "frontier"])
def test_a_sentence_that_overfills_the_chart_is_parsed_in_parts(parsers, toy, system):
    model = parsers[system]._system
    grammar, search = model.normal_form.front_end.grammar, model.search([toy[9]], ParseOptions())
    (span,) = search.batch.spans()
    assert grammar.derivation(search.ranked(span)[0][1]).fragments() == 1
    cramped = grammar.derivation(replace(search, chart=make_chart(grammar, 12)).ranked(span)[0][1])
    assert len(cramped.categories()) == span.length and 1 < cramped.fragments() < span.length


def test_the_frontier_pruner_keeps_the_best_derivation_in_a_smaller_forest(parsers, toy):
    model, sizes = parsers["frontier"]._system, {}
    for threshold in (-inf, None):
        search = model.search(toy, ParseOptions(threshold=threshold, beta=0.001))
        sizes[threshold] = sum(len(search.forest(span).edges) for span in search.batch.spans())
    assert sizes[None] < sizes[-inf]
    assert list(parsers["frontier"].parse_many(toy)) == list(
        parsers["frontier"].parse_many(toy, threshold=-inf)
    )


@pytest.mark.parametrize(
    ("system", "option"),
    [
        ("chart", {"cutoff": 1.5}),
        ("chart", {"threshold": 0}),
        ("chart", {"roots": "PP"}),
        ("frontier", {"threshold": float("nan")}),
        ("frontier", {"beam": 4}),
    ],
)
def test_wrong_options_are_refused(parsers, system, option):
    with pytest.raises(SettingsError, match=next(iter(option))):
        parsers[system].parse(["hay"], **option)


def test_training_takes_no_beam(toy):
    with pytest.raises(SettingsError, match="no beam"):
        graphparse.train(toy, system="chart", beam=4)


def test_weights_that_would_send_a_kernel_out_of_bounds_are_refused(parsers):
    chart, frontier = parsers["chart"]._system, parsers["frontier"]._system
    for owner, field, template in (
        (chart.normal_form, "weights", "step.word"),
        (chart.labellers, "ends", "previous.tag"),
        (frontier, "own", "category.word"),
        (frontier, "context", "neighbour.word"),
    ):
        with pytest.raises(ValueError, match="don't fit"):
            replace(owner, **{field: replace(getattr(owner, field), templates=(template,))})
