import io
import json
from itertools import count, islice

import pytest

import graphparse
from graphparse import GraphparseWarning, InputError

pytestmark = pytest.mark.filterwarnings("error::graphparse.GraphparseWarning")

SOLD, HIRED = "The farmer sold the horse.", "The company hired a lawyer."


@pytest.fixture(scope="module")
def extract():
    parser = graphparse.load()
    return lambda texts, **options: list(graphparse.extract(texts, parser, **options))


def places(facts):
    return [(fact["document"], fact["lemma"]) for fact in facts]


def test_a_fact_has_its_phrases_and_its_place():
    text = f"  {SOLD}\nThe company may not hire a lawyer."
    first, second = graphparse.extract(text)
    assert first.items() >= {
        "source": None, "document": 1, "sentence": SOLD, "start": 2, "end": 28,
        "subject": "The farmer", "verb": "sold", "object": "the horse",
        "subject_head": "farmer", "object_head": "horse", "lemma": "sell",
        "negated": False, "modal": None, "under": None,
    }.items()  # fmt: skip
    assert (second["negated"], second["modal"]) == (True, "may")
    assert text[second["start"] : second["end"]] == second["sentence"]
    assert 0.5 < first["probability"] <= 1 and first.keys() == second.keys()


def test_an_endless_source_is_read_lazily():
    assert places(islice(graphparse.extract(SOLD for _ in count()), 2)) == [(1, "sell"), (2, "sell")]


def test_a_document_is_known_by_its_id_or_key_or_number(extract):
    assert places(extract([SOLD, f"{HIRED} {SOLD}"], jobs=2)) == [(1, "sell"), (2, "hire"), (2, "sell")]
    assert places(extract({"a": SOLD, "b": HIRED})) == [("a", "sell"), ("b", "hire")]
    assert places(extract([{"id": 0, "text": SOLD}, {"text": HIRED}])) == [(0, "sell"), (2, "hire")]
    assert places(extract({"id": "x", "text": SOLD})) == [("x", "sell")]
    assert places(extract([graphparse.Graph(SOLD[:-1].split(), id="g"), HIRED])) == [
        ("g", "sell"),
        (2, "hire"),
    ]


def test_other_columns_travel_and_give_way_to_the_keys_of_a_fact(extract):
    (fact,) = extract(
        [{"story": SOLD, "source": "wire", "input_source": 1, "tags": ["farm"]}], column="story"
    )
    assert fact["source"] is None
    assert list(fact.items())[-3:] == [
        ("input_input_source", "wire"),
        ("input_source", 1),
        ("tags", ["farm"]),
    ]


def test_a_path_is_a_file_or_a_folder_and_a_string_is_not(extract, tmp_path):
    (tmp_path / "a.md").write_text(document := f"# News\n\n{SOLD.replace('sold', '*sold*')}\n")
    (tmp_path / "b.txt").write_text("")
    with pytest.warns(GraphparseWarning, match="1 document with no text"):
        (fact,) = extract(tmp_path)
    assert (fact["source"], fact["sentence"]) == (str(tmp_path / "a.md"), SOLD)
    assert document[fact["start"] : fact["end"]] == "The farmer *sold* the horse."
    assert "sell" not in [fact["lemma"] for fact in extract(str(tmp_path / "a.md"))]
    assert places(extract(io.StringIO(f"id,text\nq,{HIRED}\n"))) == [("q", "hire")]


@pytest.mark.parametrize("dtype", [object, "string", "str", "category"])
def test_a_pandas_column_keeps_its_labels_and_may_have_gaps(extract, dtype):
    pandas = pytest.importorskip("pandas")
    column = pandas.Series([SOLD, None, float("nan"), pandas.NA, "", HIRED], range(10, 16), dtype)
    with pytest.warns(GraphparseWarning, match="^4 documents with no text$"):
        assert places(extract(column)) == [(10, "sell"), (15, "hire")]


def test_a_data_frame(extract):
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(
        {"news": [SOLD, HIRED], "day": pandas.to_datetime(["2024-05-01", None]), 7: [1, 2]}
    )
    found = [(fact["document"], fact["day"], fact["7"]) for fact in extract(frame)]
    assert found == [(0, "2024-05-01T00:00:00", 1), (1, None, 2)]
    with pytest.raises(InputError, match="may be in 'news' or 'more'"):
        extract(frame.assign(more=HIRED))


def test_what_is_no_text_is_refused_by_its_place(extract):
    with pytest.raises(TypeError, match="document 2 is a bytes"):
        extract([SOLD, b"bytes"])
    with pytest.raises(graphparse.SettingsError, match="unknown option 'colum'"):
        graphparse.extract([], colum="text")


@pytest.mark.parametrize(
    "text",
    [
        "Our news<br /><br />The farmer sold the horse.",
        "Our news<BR><BR>The farmer sold the horse.",
        "<h1>Our news</h1>The <b>farmer</b> sold the&#32;horse.",
    ],
)
def test_html_that_is_left_in_a_record_is_read_as_html(text):
    (fact,) = graphparse.extract([{"text": text}])
    assert (fact["sentence"], fact["subject"]) == ("The farmer sold the horse.", "The farmer")
    assert (fact["start"], fact["end"]) == (text.index("The"), len(text))


def test_a_record_that_only_mentions_a_tag_keeps_it():
    text = "The farmer sold the horse, not a <br> or <p> tag."
    assert next(graphparse.extract([text]))["sentence"] == text


def test_an_arrow_table_or_column(extract):
    table = pytest.importorskip("pyarrow").table({"id": [7, 8], "text": [SOLD, HIRED]})
    assert places(extract(table)) == [(7, "sell"), (8, "hire")]
    assert places(extract(table["text"])) == [(1, "sell"), (2, "hire")]


def test_records_may_be_mixed_with_texts_and_missing_values(extract):
    with pytest.warns(graphparse.GraphparseWarning, match="1 document with no text"):
        assert places(extract([{"text": SOLD}, None, HIRED])) == [(1, "sell"), (3, "hire")]


@pytest.mark.parametrize("tail", ["x<y, and a>b.", "a<b and c>d.", "<ann@example.org> wrote.", "<3 it."])
def test_a_bracket_that_opens_no_tag_is_text(tail):
    text = f'News<br /><br /><a href="a.html" rel=me>Then</a> {tail} The farmer sold the horse.'
    sentences = {
        graph.text for graph in graphparse.read(io.StringIO(json.dumps({"text": text})), documents=True)
    }
    assert f"Then {tail}" in sentences


@pytest.mark.parametrize("entity", ["&#39;", "&#x27;", "&apos;", "&rsquo;"])
def test_entities_are_read_where_no_tag_is_left(entity):
    text = f"Our news\n\nThe farmer didn{entity}t sell the horse."
    (fact,) = graphparse.extract([text])
    assert (fact["subject"], fact["lemma"], fact["negated"]) == ("The farmer", "sell", True)
    assert (fact["start"], fact["end"]) == (text.index("The"), len(text))


def test_a_header_and_a_long_column_can_be_named(extract, tmp_path):
    (path := tmp_path / "a.csv").write_text(f"7,{SOLD}\n8,{HIRED}\n")
    assert [fact["lemma"] for fact in extract(path, header=0)] == ["sell", "hire"]
    record = {"text": SOLD, "notes": "long " * 1000}
    assert [fact["notes"] for fact in extract([record], keep=["notes"])] == [record["notes"]]
