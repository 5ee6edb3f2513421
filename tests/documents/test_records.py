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
    "by column, in lists": json.dumps({key: [row[key] for row in RECORDS] for key in RECORDS[0]}),
    "wrapped twice": json.dumps({"data": {"page": {"reviews": RECORDS}}}),
    "in two lists": json.dumps({"train": RECORDS[:1], "test": RECORDS[1:]}),
    "a key a line": "\n".join(json.dumps(record).replace(', "text"', ',\n "text"') for record in RECORDS),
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


@pytest.mark.parametrize("shape", ["lines", "array", "wrapped"])
def test_a_long_line_is_read_in_pieces(shape, monkeypatch):
    expected = read(SHAPES[shape], documents=True)
    for size in range(20, 90):
        monkeypatch.setattr(source, "PIECE", size)
        assert read(SHAPES[shape], documents=True) == expected


def test_a_record_may_be_longer_than_another_line_may():
    (graph,) = read(json.dumps({"text": "Go.", "scan": "x" * source.MAX_LINE}))
    assert len(graph.extra["scan"]) == source.MAX_LINE


def test_a_record_is_one_sentence_unless_it_is_a_document():
    text = '[{"id": 1, "text": "We sailed. It rained."}, "Dr. Li left."]'
    assert [graph.text for graph in read(text)] == ["We sailed. It rained.", "Dr. Li left."]
    assert len(read(text, documents=True)) == 3
    assert len(read("We sailed. It rained.\nLi left.", "lines", documents=True)) == 3


def test_a_tokenised_record_stays_one_sentence():
    graphs = read('{"words": ["Go", ".", "Now"]}\n{"text": "Go. Now."}', documents=True)
    assert [len(graph.words) for graph in graphs] == [3, 2, 2]


@pytest.mark.parametrize("documents", [False, True])
@pytest.mark.parametrize(
    "own", [{"words": ["farmer", "sold", "horse"]}, {"words": 5}, {"tags": ["farm"]}, {"spans": [{"end": 3}]}]
)
def test_a_users_key_with_the_name_of_a_field_travels(own, documents):
    (graph,) = read(json.dumps({"text": "The farmer sold the horse.", **own}), documents=documents)
    assert (len(graph.words), graph.extra) == (6, {f"input_{key}": value for key, value in own.items()})


def test_an_object_with_a_text_of_its_own_asks_which_is_meant():
    text = json.dumps({"summary": "All is well.", "reviews": [{"text": "We sailed."}, {"text": "Li left."}]})
    with pytest.raises(InputError, match=r"in 'summary', or in 'text' of the records within; .* --column"):
        read(text, documents=True)
    assert [graph.text for graph in read(text, column="summary")] == ["All is well."]
    assert [graph.text for graph in read(text, column="text")] == ["We sailed.", "Li left."]


@pytest.mark.parametrize("key", ["text", "body"])
def test_replies_are_records_but_quoted_parts_are_not(key):
    post = {key: "We sailed.", "replies": [{key: "Li too."}], "marks": [{key: "We"}]}
    for value in (post, {"post": post | {"marks": []}}):
        assert [graph.text for graph in read(json.dumps(value), documents=True)] == ["We sailed.", "Li too."]


def test_the_text_is_found_or_named():
    text = '{"user": "Ann Lee", "stars": 1}\n{"user": "Bo Li", "gripe": "The ferry was late."}'
    assert [graph.text for graph in read(text)] == ["", "The ferry was late."]
    assert [graph.text for graph in read(text, column="user")] == ["Ann Lee", "Bo Li"]
    assert [graph.text for graph in read('{"text": "Go."}\n{"body": "Stay."}')] == ["Go.", "Stay."]


def test_a_missing_value_is_an_empty_document():
    with pytest.warns(GraphparseWarning, match="^4 documents with no text$"):
        (graph,) = read(
            '[{"text": null}, {"text": NaN}, null, {"n": 1}, {"text": "Go.", "n": NaN}]', documents=True
        )
    assert graph.extra == {"n": None}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[\n{"text": "a"},\n{"text": 3}\n]', ":3: 'text' must be text"),
        ('[\n{"text": "a"},\n\n 4]', ":4: .*object"),
        ('[\n{"text": "a"},\n {"text":\n  b}, {"text": "c"}]', ":4: not valid JSON: .* at 'b}"),
        ('[\n{"text": "a"},\n{"text": "b', ":3: not valid JSON: Unterminated"),
        ('[\n{"text": "a"}', ":2: not valid JSON: the file ends"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=range(6),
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


@pytest.mark.parametrize("body", [["It rained.", "We left."], [{"role": "user", "content": "It rained."}]])
def test_a_title_does_not_hide_the_prose_in_a_list(body, tmp_path):
    record = json.dumps({"title": "A day by the sea", "parts": body})
    (tmp_path / "a.jsonl").write_text(f"{record}\n{record}\n")
    with pytest.raises(InputError, match="the text may be in 'title' or 'parts'"):
        list(graphparse.read(tmp_path / "a.jsonl", documents=True))


def test_a_list_of_strings_is_a_text_in_paragraphs(tmp_path):
    (tmp_path / "a.jsonl").write_text('{"id": 4, "parts": ["A day", "It rained"]}\n')
    assert [graph.text for graph in graphparse.read(tmp_path / "a.jsonl", column="parts")] == [
        "A day",
        "It rained",
    ]
