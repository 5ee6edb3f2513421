from dataclasses import replace

import numpy as np

from graphparse.factorization.neural.casual import vary
from graphparse.graph import Arc, Graph

GRAPH = Graph(["Owls", "hunt", "."], ["NNS", "VBP", "."], ["N", "S[dcl]\\NP", "."], [Arc(1, 0, "1")])


def variants(graph):
    random = np.random.default_rng(0)
    return [vary(graph, random) for _ in range(200)]


def test_variants_keep_their_annotation_aligned():
    found = variants(GRAPH)
    assert {" ".join(each.words) for each in found} == {
        "Owls hunt .",
        "owls hunt .",
        "Owls hunt",
        "owls hunt",
    }
    assert all(len(each.tags) == len(each.categories) == len(each.words) for each in found)
    assert all(each.arcs == GRAPH.arcs for each in found)


def test_a_stop_that_is_in_the_graph_stays():
    for graph in (replace(GRAPH, arcs=[Arc(1, 2, "punct")]), replace(GRAPH, tops=[2])):
        assert all(each.words[-1] == "." for each in variants(graph))
