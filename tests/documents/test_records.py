"""JSON in its several shapes, and Parquet."""

import datetime
import decimal
import io
import json

import pytest

import graphparse
from graphparse import GraphparseWarning, InputError
from graphparse.files import source

pytestmark = pytest.mark.filterwarnings("error")

RECORDS = [
    {"id": 7, "text": 'We sailed. "It rained }], a lot."', "tags": ["sea", {"deep": None}], "stars": -4.5e-7},
    {"id": "x", "text": "Zoë left.", "tags": [], "stars": True},
]
SHAPES = {
    "lines": "\n".join(map(json.dumps, RECORDS)),
    "array": json.dumps(RECORDS),
    "indented": json.dumps(RECORDS, indent=2),
    "a record a line": "[\n" + ",\n".join(map(json.dumps, RECORDS)) + ",\n]\n",
    "one after another": "\n".join(json.dumps(record, indent=2) for record in RECORDS),
    "by column": json.dumps({key: {n: row[key] for n, row in enumerate(RECORDS)} for key in RECORDS[0]}),
    "wrapped": json.dumps({"count": 2, "results": RECORDS}),
    "wrapped with a message": json.dumps({"message": "All is well.", "data": RECORDS}),
    "wrapped beside another list": json.dumps({"authors": [{"name": "Ann"}], "reviews": RECORDS}),
    "wrapped and indented": json.dumps({"count": 2, "results": RECORDS}, indent=1),
}


def read(text, format=None, **options):
    return list(graphparse.read(io.BytesIO(text.encode()), format, **options))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_every_shape_gives_the_same_documents(shape, line_end):
    graphs = read(SHAPES[shape].replace("\n", line_end), documents=True)
    assert [(graph.id, graph.offset, graph.text) for graph in graphs] == [
        ("7-1", 0, "We sailed."),
        ("7-2", 11, '"It rained }], a lot."'),
        ("x-1", 0, "Zoë left."),
    ]
    assert graphs[1].extra == {"input_tags": RECORDS[0]["tags"], "stars": -4.5e-7, "document": 7}


def test_an_array_on_one_line_may_be_longer_than_a_line_may(monkeypatch):
    expected = read(json.dumps(RECORDS * 3), documents=True)
    for limit in range(130, 200):
        monkeypatch.setattr(source, "MAX_LINE", limit)
        assert read(json.dumps(RECORDS * 3), documents=True) == expected


def test_a_record_is_one_sentence_unless_it_is_a_document():
    text = '[{"id": 1, "text": "We sailed. It rained."}, "Dr. Li left."]'
    with pytest.warns(GraphparseWarning, match="^1 record of several sentences .*--documents"):
        assert [graph.text for graph in read(text)] == ["We sailed. It rained.", "Dr. Li left."]
    assert len(read(text, documents=True)) == 3
    assert len(read("We sailed. It rained.\nLi left.", "lines", documents=True)) == 3


def test_a_tokenised_record_stays_one_sentence():
    graphs = read('{"words": ["Go", ".", "Now"]}\n{"text": "Go. Now."}', documents=True)
    assert [len(graph.words) for graph in graphs] == [3, 2, 2]


def test_keywords_are_not_the_tokens_of_a_text():
    (graph,) = read('{"text": "The farmer sold the horse.", "words": ["horse"]}', documents=True)
    assert (len(graph.words), graph.extra) == (6, {"input_words": ["horse"]})


def test_an_object_with_a_text_of_its_own_says_how_to_reach_its_records():
    text = json.dumps({"summary": "All is well.", "reviews": [{"text": "We sailed."}, {"text": "Li left."}]})
    with pytest.warns(GraphparseWarning, match="has the key 'summary'; --column .* 'text'"):
        assert [graph.text for graph in read(text, documents=True)] == ["All is well."]
    assert [graph.text for graph in read(text, column="summary")] == ["All is well."]
    assert [graph.text for graph in read(text, column="text")] == ["We sailed.", "Li left."]


def test_the_text_is_found_or_named():
    text = '{"user": "Ann Lee", "stars": 1}\n{"user": "Bo Li", "gripe": "The ferry was late."}'
    with pytest.raises(InputError, match=":1: the record has no 'gripe'"):
        read(text, documents=True)
    assert [graph.text for graph in read(text, column="user")] == ["Ann Lee", "Bo Li"]


def test_a_missing_value_is_an_empty_document():
    with pytest.warns(GraphparseWarning, match="^3 documents with no text$"):
        (graph,) = read('[{"text": null}, {"text": NaN}, null, {"text": "Go.", "n": NaN}]', documents=True)
    assert graph.extra == {"n": None}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[\n{"text": "a"},\n{"text": 3}\n]', ":3: 'text' must be text"),
        ('[\n{"text": "a"},\n\n 4]', ":4: .*object"),
        ('[\n{"text": "a"}\n{"text": "b"}\n]', ":3: not valid JSON: a comma is missing"),
        ('[\n{"text": "a"},\n {"text":\n  b}, {"text": "c"}]', ":4: not valid JSON: .* at column 3"),
        ('[\n{"text": "a"},\n{"text": "b', ":3: not valid JSON: Unterminated"),
        ('[\n{"text": "a"}', ":2: not valid JSON: the file ends"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=range(7),
)
def test_damage_is_reported_with_its_line(text, message):
    with pytest.raises(InputError, match=message):
        read(text, "jsonl", documents=True)


def test_parquet(tmp_path):
    arrow, parquet = pytest.importorskip("pyarrow"), pytest.importorskip("pyarrow.parquet")
    columns = {
        "doc_id": [5, 6],
        "body": ["We sailed. It rained.", None],
        "price": [decimal.Decimal("1.50"), None],
    }
    columns |= {"day": [datetime.date(2024, 5, 1), None], "scores": [[0.5, float("nan")], []]}
    parquet.write_table(arrow.table(columns), path := tmp_path / "in.parquet", row_group_size=1)
    with pytest.warns(GraphparseWarning, match="1 document with no text"):
        graphs = list(graphparse.read(path))
    extra = {"price": "1.50", "day": "2024-05-01", "scores": [0.5, None], "document": 5}
    assert [(graph.text, graph.extra) for graph in graphs] == [("We sailed.", extra), ("It rained.", extra)]
    path.write_bytes(path.read_bytes()[:-20])
    with pytest.raises(InputError, match=r"in\.parquet: cannot read it as Parquet"):
        list(graphparse.read(path))


def test_lists_of_words_are_not_taken_for_lists_of_texts():
    with pytest.raises(InputError, match="list of strings"):
        read('["The", "mill", "reopened"]\n["It", "rained"]\n', "jsonl")
