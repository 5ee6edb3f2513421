from dataclasses import replace

import numpy as np
import pytest

from graphparse.ccg.derivation import Derivation, Node
from graphparse.errors import InputError
from graphparse.formats.graphs.jsonl import checked
from graphparse.graph import Arc, Decoding, Graph
from graphparse.io.reading import read
from graphparse.io.registry import WRITABLE

PLAIN = Graph(
    ["Geese", "fly"],
    ["NNS", "VBP"],
    ["NP", "S\\NP"],
    [Arc(1, 0, "1", probability=0.5)],
    [1],
    "7",
    "Geese fly",
    [(0, 5), (6, 9)],
    decoding=Decoding(True, 1, 2.0, 2.0),
    derivation=Derivation((Node("NP"), Node("S\\NP"), Node("S", 2, 1))),
)


@pytest.mark.parametrize("format", WRITABLE)
def test_arrays_tuples_and_a_whole_number_id_are_written_as_lists_and_strings_are(format, dumps):
    arrays = {
        name: np.array(getattr(PLAIN, name)) for name in ("words", "tags", "categories", "tops", "spans")
    }
    arcs = ((np.int64(1), np.int32(0), 1, np.False_, np.float32(0.5)),)
    expected = dumps([PLAIN], format).replace('"id":"7"', '"id":7')
    assert dumps([replace(PLAIN, id=np.int64(7), arcs=arcs, **arrays)], format) == expected


@pytest.mark.parametrize(
    ("field", "value", "cause"),
    [
        ("arcs", [Arc(1, 2)], "index '2', out of range"),
        ("arcs", [Arc(-1, 0)], "index '-1', out of range"),
        ("arcs", [Arc(1.0, 0)], "`int`, got `float`"),
        ("arcs", [Arc(1, 0, probability=float("nan"))], "probability"),
        ("arcs", [Arc(1, 0, extra=3)], "wrong type"),
        ("arcs", [3], "wrong type"),
        ("words", "Geese fly", "`array.*words"),
        ("words", ["Geese", None], "word 2"),
        ("tags", ["NNS"], "2 strings"),
        ("tops", [2], "out of range"),
        ("tree", [1, 2], "out of range"),
        ("spans", [(0, 5), (6, 99)], "within"),
        ("id", 1.5, "got `float`.*id"),
        ("decoding", (True,), "wrong type"),
        ("derivation", Derivation((Node("NP"), Node("S", 2))), "post-order"),
        ("require", [(0, 5)], "out of range"),
        ("extra", None, "wrong type"),
    ],
)
def test_a_graph_that_makes_no_sense_is_refused_by_its_place(field, value, cause, dumps):
    for format in ("jsonl", "conllu", "sdp", "table"):
        with pytest.raises(InputError, match=f"cannot write sentence 2.* as {format}: .*{cause}"):
            dumps([PLAIN, replace(PLAIN, **{field: value})], format)


def test_what_readers_and_parsers_make_takes_the_quick_way(samples, trained):
    graphs = list(read([samples / name for name in ("small.auto", "small.conllu", "small.txt")]))
    for graph in [*graphs, *trained().parse_many(graphs, probabilities=True, retag=True)]:
        assert checked(graph) is graph
