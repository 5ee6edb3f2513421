import json
import math

import numpy as np
import pytest

from graphparse.errors import GraphparseWarning, InputError
from graphparse.graph import Arc, Decoding, Graph


def test_text_alone_is_tokenised(loads):
    assert loads('{"text": "It rose."}') == [
        Graph(["It", "rose", "."], text="It rose.", spans=[(0, 2), (3, 7), (7, 8)])
    ]


def test_whole_numbers_from_a_data_frame_are_accepted(loads):
    (graph,) = loads('{"words": [], "id": 7.0, "offset": 3.0, "tags": null}')
    assert (graph.id, graph.offset, graph.tags) == ("7", 3, None)


def test_output_is_strict_json_on_one_line(loads, dumps):
    arc = Arc(np.int32(0), np.int64(1), '"', probability=np.float32(0.5))
    decoding = Decoding(np.False_, 3, np.float64(1.5), math.inf)
    graph = Graph(
        ["a\u2028b", "\ud800"], arcs=[arc], tops=[np.int64(0)], decoding=decoding, extra={"n": np.int8(1)}
    )
    (line,) = dumps([graph], "jsonl").splitlines()
    assert json.loads(line)["decoding"]["bound"] is None
    assert loads(line) == [graph]


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ('"words": "a b"', r"`array.* at `\$.words`"),
        ('"words": ["a", " "]', "word 2"),
        ('"tags": ["X"]', "list of 2 strings"),
        ('"tops": [true]', r"`int`, got `bool` - at `\$.tops"),
        ('"tops": [-1]', "out of range"),
        ('"arcs": [[0, 1]]', "`object`, got `array`"),
        ('"arcs": [{"predicate": 0, "argument": 2}]', "\"arcs\" has the index '2'"),
        ('"arcs": [{"predicate": 0, "argument": 1, "probability": 2}]', "<= 1.0 .*probability"),
        ('"require": [[0, 2]]', "out of range"),
        ('"text": "a", "spans": [[0, 1], [2, 3]]', 'within "text"'),
        ('"tree": [0]', "list of 2 heads"),
        ('"derivation": [["N", 0, 0], ["N", 2, 0]]', "post-order"),
        ('"decoding": {}', "`exact`"),
        ('"x": ' + "[" * 6000 + "]" * 6000, "nested too deeply"),
        ('"x"', "not valid JSON"),
    ],
    ids=lambda value: value[:30],
)
def test_a_wrong_value_is_named(members, message, loads):
    with pytest.raises(InputError, match=f":2: .*{message}"):
        loads(f'\n{{"words": ["a", "b"], {members}}}')


@pytest.mark.parametrize("number", ["NaN", "-Infinity", "1e999"])
def test_a_number_that_json_lacks_is_written_as_null(number, loads, dumps):
    graphs = loads(f'{{"words": ["a"], "scores": [0.5, {number}]}}')
    assert '"scores":[0.5,null]' in dumps(graphs, "jsonl")


@pytest.mark.parametrize(
    ("pairs", "cause"),
    [([[0, word] for word in range(1, 34)], "at most 32"), ([[150, 0], [150, 250]], "tie together")],
)
def test_required_arcs_that_no_parser_takes_are_a_fault_of_their_line(pairs, cause, loads):
    text = "".join(json.dumps({"words": ["a"] * 300, "require": each}) + "\n" for each in ([[0, 249]], pairs))
    with pytest.raises(InputError, match=f"<stream>:2: .*{cause}"):
        loads(text)
    with pytest.warns(GraphparseWarning, match="skipped"):
        assert len(loads(text, skip_invalid=True)) == 1
