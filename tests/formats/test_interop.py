import io

import networkx
import pytest

from graphparse.ccg.derivation import Derivation, Node
from graphparse.errors import InputError
from graphparse.graph import Arc, Decoding, Graph


def parse():
    return Graph(
        ["Ann", "hurt", "herself"],
        ["NNP", "VBD", "PRP"],
        ["N", r"(S[dcl]\NP)/NP", "NP"],
        [Arc(1, 2, "2", True, 0.5), Arc(1, 0, "1"), Arc(2, 1), Arc(1, 2, "1")],
        tops=[1],
        id="a",
        text="Ann hurt herself",
        spans=[(0, 3), (4, 8), (9, 16)],
        offset=0,
        decoding=Decoding(True, 3, 1.5, 1.5),
    )


def full():
    graph = parse()
    graph.arcs.append(Arc(0, 0, "self", extra={"note": [1]}))
    graph.derivation = Derivation((Node("N"), Node("X"), Node("NP")))
    graph.tree, graph.require, graph.forbid, graph.extra = [1, -1, 1], [(1, 2)], [], {"id": {"a": 1}}
    return graph


@pytest.mark.parametrize("graph", [full(), parse(), Graph(["x"]), Graph([]), Graph([], [], [], spans=[])])
def test_networkx_round_trip(graph):
    assert Graph.from_networkx(graph.to_networkx()) == graph


def test_two_labels_on_one_pair_are_two_edges():
    assert [edge["label"] for edge in parse().to_networkx()[1][2].values()] == ["2", "1"]


def test_a_parse_survives_graphml():
    stream = io.BytesIO()
    networkx.write_graphml(parse().to_networkx(), stream)
    graph = Graph.from_networkx(networkx.parse_graphml(stream.getvalue(), node_type=int))
    assert (graph.words, graph.spans, graph.decoding) == (parse().words, parse().spans, parse().decoding)
    assert [arc[:5] for arc in graph.arcs] == [arc[:5] for arc in parse().arcs]


def test_an_edited_network_is_renumbered_and_keeps_new_attributes():
    network = full().to_networkx()
    network.remove_node(0)
    network.nodes[2]["rank"] = 7
    network.add_edge(2, 2, weight=3)
    graph = Graph.from_networkx(network)
    assert (graph.words, graph.tops, graph.tree, graph.require) == (
        ["hurt", "herself"],
        [0],
        [-1, 0],
        [(0, 1)],
    )
    assert graph.arcs[-1] == Arc(1, 1, extra={"weight": 3})
    assert graph.extra["rank"] == [None, 7]
    assert graph.derivation is None


def test_networks_made_elsewhere():
    assert Graph.from_networkx(networkx.DiGraph([("ran", "she")])) == Graph(["ran", "she"], arcs=[Arc(0, 1)])
    with pytest.raises(InputError, match="undirected"):
        Graph.from_networkx(networkx.Graph())
    with pytest.raises(InputError, match='"word"'):
        Graph.from_networkx(networkx.DiGraph([(0, 1)]))


def test_the_matrix_agrees_with_networkx():
    graph = full()
    assert (graph.to_scipy().toarray() == (networkx.to_numpy_array(graph.to_networkx()) > 0)).all()
    rooted = graph.to_scipy(root=True).toarray()
    assert rooted[0].tolist() == [False, False, True, False]
    assert (rooted[1:, 1:] == graph.to_scipy().toarray()).all()
    assert Graph([]).to_scipy().shape == (0, 0)


def test_rows_make_data_frames():
    pandas = pytest.importorskip("pandas")
    arcs, words = pandas.DataFrame(parse().arc_rows()), pandas.DataFrame(parse().word_rows())
    joined = arcs.merge(words, left_on=["sentence", "argument"], right_on=["sentence", "index"])
    assert list(joined.word) == list(joined.argument_word) == ["herself", "Ann", "hurt", "herself"]
    assert Graph(["x"], arcs=[Arc(0, 0)]).arc_rows()[0].keys() == parse().arc_rows()[0].keys()
