from dataclasses import replace

import numpy as np

from graphparse.factorization.neural.casual import Typist
from graphparse.graph import Arc, Graph

GRAPH = Graph(["Owls", "hunt", "."], ["NNS", "VBP", "."], ["N", r"S[dcl]\NP", "."], [Arc(1, 0, "1")], [1])
QUOTED = Graph(['"', "Owls", '"'], ["LQU", "NNS", "LQU"], ["LQU", "N", "RQU"])


def variants(graph, bank=(QUOTED,)):
    typist, random = Typist.of(bank), np.random.default_rng(0)
    return [typist.vary(graph, random) for _ in range(2000)]


def test_variants_keep_their_annotation_on_its_words():
    found = variants(GRAPH)
    texts = {" ".join(each.words) for each in found}
    assert texts > {
        "owls hunt .",
        "Owls hunt",
        "owls hunt",
        "OWLS HUNT .",
        "Owls * hunt * .",
        "' Owls ' hunt .",
    }
    assert any("[" in text for text in texts)
    for each in found:
        assert len(each.tags) == len(each.categories) == len(each.words)
        ((predicate, argument, label, *_),) = each.arcs
        assert (each.words[predicate].lower(), each.words[argument].lower(), label) == ("hunt", "owls", "1")
        assert (each.tops, each.tags[predicate], each.categories[argument]) == ([predicate], "VBP", "N")


def test_marks_are_labelled_as_the_bank_labels_quotes():
    starred = next(each for each in variants(GRAPH) if each.words == ["Owls", "*", "hunt", "*", "."])
    assert starred.categories[1:4:2] == ["LQU", "RQU"]


def test_no_mark_is_added_where_the_bank_would_link_it():
    linked = replace(QUOTED, arcs=[Arc(1, 0, "punct")])
    assert max(len(each.words) for each in variants(GRAPH, [linked])) == 3


def test_a_stop_that_is_in_the_graph_stays():
    for graph in (replace(GRAPH, arcs=[Arc(1, 2, "punct")]), replace(GRAPH, tops=[2])):
        assert all(each.words[-1] == "." for each in variants(graph))


def test_a_headline_loses_its_articles_and_their_arcs():
    words, categories = ["The", "owl", "ate", "a", "vole", "."], ["NP/N", "N", "V", "NP/N", "N", "."]
    graph = Graph(
        words, None, categories, [Arc(0, 1, "1"), Arc(2, 1, "1"), Arc(2, 4, "2"), Arc(3, 4, "1")], [2]
    )
    headline = next(each for each in variants(graph) if each.words == ["Owl", "ate", "vole"])
    assert (headline.categories, headline.tops) == (["N", "V", "N"], [1])
    assert headline.arcs == [Arc(1, 0, "1"), Arc(1, 2, "2")]
    assert graph.words[:2] == ["The", "owl"]


def test_each_item_of_a_lengthened_list_has_its_arc():
    words = ["Sell", "oats", ",", "rye", ",", "and", "hay", "!"]
    graph = Graph(words, None, None, [Arc(0, at, "2") for at in (1, 3, 6)], [0])
    found = variants(graph, [graph])
    assert max(len(each.words) for each in found) > 100
    for each in found:
        crops = [at for at, word in enumerate(each.words) if word.lower() in ("oats", "rye", "hay")]
        assert sorted(arc.argument for arc in each.arcs) == crops
