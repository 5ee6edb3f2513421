import pytest

from eval.accuracy.wholes import contradicts_itself
from graphparse.graph import Arc, Graph

TRANSITIVE = r"(S[dcl]\NP)/NP"


@pytest.mark.parametrize(
    ("between", "objects", "expected"),
    [("CC", [2, 4], False), ("JJ", [2, 4], True), ("JJ", [4], False), ("CC", [], True)],
)
def test_a_graph_contradicts_its_categories(between, objects, expected):
    tags, categories = ["NNS", "VBP", "NNS", between, "NNS"], ["N", TRANSITIVE, "N", "N/N", "N"]
    arcs = [Arc(1, 0, "1"), *(Arc(1, word, "2") for word in objects)]
    assert contradicts_itself(Graph(list("abcde"), tags, categories, arcs)) == expected


def test_an_order_needs_no_subject():
    assert not contradicts_itself(
        Graph(["Eat", "it"], ["VB", "PRP"], [r"(S[b]\NP)/NP", "NP"], [Arc(0, 1, "2")])
    )
