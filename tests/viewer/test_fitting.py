import random
from collections import Counter
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from graphparse.errors import SettingsError
from graphparse.graph import Arc, Graph
from graphparse.viewer.figure import Style, plain_figure
from graphparse.viewer.fitting import fit
from tests.derivations import ORDER, RELATIVE, SIMPLE, chain

WORDS = ["the", "of", ",", "government", "announced", "representatives", "said"]
CATEGORIES = ["N", "NP[nb]/N", r"((S\NP)\(S\NP))/NP", r"(S[dcl]\NP)/(S[to]\NP)"]


def sentence(chance, size):
    arcs = [Arc(word, chance.randrange(size), "1") for word in range(size)]
    return Graph(chance.choices(WORDS, k=size), ["NNP"] * size, chance.choices(CATEGORIES, k=size), arcs, [0])


def texts(svg):
    return [node.text for node in ElementTree.fromstring(svg).findall(".//{*}text")]


@pytest.mark.parametrize(("width", "labels"), [(1200, "slots"), (1200, "plain"), (700, "slots")])
def test_pictures_fit_their_width(width, labels):
    chance = random.Random(width)
    for graph in [chain(60), *(sentence(chance, size) for size in (1, 10, 18, 22, 25, 25, 25, 30, 40))]:
        picture = ElementTree.fromstring(graph.to_svg(draw="both", labels=labels, width=width))
        assert int(picture.get("width")) <= width


def test_a_broken_sentence_keeps_every_word_category_and_arc():
    graph = sentence(random.Random(0), 40)
    figure = plain_figure(graph, Style())
    lines = fit(figure, 800)
    assert len(lines) > 2
    assert [word for line in lines for word in line.words] == list(range(40))
    notes = [[text for text, _ in column.notes] for line in lines for column in line.columns]
    assert ["".join(rest) for _, *rest in notes] == graph.categories
    pieces = [piece for line in lines for piece in line.pieces]
    assert Counter(p.arrow for p in pieces if p.starts) == Counter(figure.arrows)
    assert Counter(p.arrow for p in pieces if p.ends) == Counter(figure.arrows)
    for arrow, label, starts, ends in pieces:
        assert starts or label == f"1 of {graph.words[arrow.predicate]}"
        assert ends or label == f"1: {graph.words[arrow.argument]}"


def test_plain_labels():
    def labels(graph):
        arrows = plain_figure(graph, Style(labels="plain")).arrows
        return {f"{graph.words[p]} {label} {graph.words[a]}" for p, a, label, *_ in arrows}

    assert labels(ORDER) == {"Give indirect object us", "Give object mice", "soon modifies Give"}
    assert labels(RELATIVE) == {
        "that modifies mice",
        "that complement eat",
        "eat object mice",
        "eat subject Owls",
    }
    assert labels(replace(SIMPLE, arcs=[Arc(1, 0, "nsubj"), Arc(1, 2, "9")])) == {
        "ate nsubj Owls",
        "ate 9 mice",
    }


def test_a_derivation_is_drawn_on_request_and_in_a_notebook():
    assert ">B" not in texts(RELATIVE.to_svg())
    assert {">T", ">B", "S[dcl]/NP", "Owls"} <= set(texts(RELATIVE.to_svg(draw="derivation")))
    assert "NNS" not in texts(RELATIVE.to_svg(draw="derivation"))
    assert {">B", "NNS"} <= set(texts(RELATIVE._repr_svg_()))
    assert RELATIVE._repr_svg_() in RELATIVE._repr_html_()


@pytest.mark.parametrize("option", [{"draw": "tree"}, {"labels": None}, {"width": 3}, {"width": None}])
def test_a_wrong_option_is_named(option):
    with pytest.raises(SettingsError, match=next(iter(option))):
        SIMPLE.to_svg(**option)
