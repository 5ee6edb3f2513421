import numpy as np

from eval.bundle.relatives import spliced
from graphparse.graph import Arc, Graph

HOST = Graph(
    ["The", "mill", "closed"],
    ["DT", "NN", "VBD"],
    ["NP[nb]/N", "N", r"S[dcl]\NP"],
    [Arc(0, 1, "1"), Arc(2, 1, "1")],
)
DONOR = Graph(
    ["Our", "aunt", "sold", "wool"],
    ["PRP$", "NN", "VBD", "NN"],
    ["NP[nb]/N", "N", r"(S[dcl]\NP)/NP", "N"],
    [Arc(0, 1, "1"), Arc(2, 1, "1"), Arc(2, 3, "2")],
)


def test_the_hosts_subject_becomes_the_object_of_the_donors_verb():
    found = {
        " ".join(graph.words): {
            f"{graph.words[p]} {label} {graph.words[a]}" for p, a, label, *_ in graph.arcs
        }
        for graph in spliced([HOST, DONOR], 50, np.random.default_rng(0))
    }
    bare = {"The 1 mill", "closed 1 mill", "our 1 aunt", "sold 1 aunt", "sold 2 mill"}
    assert found == {
        "The mill our aunt sold closed": bare,
        "The mill that our aunt sold closed": bare | {"that 1 mill", "that 2 sold"},
        "The mill which our aunt sold closed": bare | {"which 1 mill", "which 2 sold"},
    }
