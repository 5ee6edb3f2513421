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
