import csv
import io
import random

import pytest

import graphparse
from graphparse import GraphparseWarning, InputError

pytestmark = pytest.mark.filterwarnings("error")

TEXTS = ['The ferry sailed, at last; "hooray", we said.', "Tolls rose.\nDrivers paid\tmore.", "Zoë left."]
TABLE = [["id", "text", "label"], *([f"0{n}", text, "pos"] for n, text in enumerate(TEXTS))]


def saved(rows, delimiter=",", **dialect):
    csv.writer(stream := io.StringIO(), delimiter=delimiter, **dialect).writerows(rows)
    return stream.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(content, name="in.csv", **options):
        (path := tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return [(graph.text, graph.extra) for graph in graphparse.read(path, **options)]

    return read


def texts(found):
    return [text for text, _ in found]


EXPECTED = [
    (text, {"label": "pos", "document": name})
    for name, text in [
        ("00", TEXTS[0]),
        ("01", "Tolls rose."),
        ("01", "Drivers paid\tmore."),
        ("02", TEXTS[2]),
    ]
]
LAYOUTS = {
    "plain": TABLE,
    "title": [["Reviews"], [], *TABLE],
    "padded title": [["Reviews of May, with labels", "", ""], ["", "", ""], *TABLE],
    "title with no gap": [["Comments"], *TABLE],
    "notes": [["Exported", "2024-05-01"], ["Description", "All reviews"], [], *TABLE],
    "a note as wide as the table": [["Note:", "Exported by Ann", ""], ["", "", ""], *TABLE],
    "a note that says text": [["Format", "Text"], ["Author", "Ann"], [], *TABLE],
    "notes that fill the width": [["Boat:", "Ann", ""], ["Period:", "May", "June"], [], *TABLE],
    "groups above the names": [["", "Review", ""], *TABLE],
    "empty rows": [[], *TABLE[:2], [], ["", "", ""], [" "], *TABLE[2:], ["", "", ""]],
    "empty columns": [["", *row, ""] for row in TABLE],
    "reversed": [row[::-1] for row in TABLE],
    "header in other letters": [[" ID", "Text ", "label"], *TABLE[1:]],
    "other names": [["reviewId", "Review Body", "label"], *TABLE[1:]],
    "a name that says nothing": [["id", "What did you see?", "label"], *TABLE[1:]],
    "joined files": [*TABLE[:2], TABLE[0], *TABLE[2:]],
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
def test_every_layout_gives_the_same_documents(read, layout, separator, quoting):
    assert read(saved(LAYOUTS[layout], separator, quoting=quoting)) == EXPECTED


@pytest.mark.parametrize(
    "content",
    [
        saved(TABLE).encode("utf-8-sig"),
        saved(TABLE, "\t").encode("utf-16"),
        saved(TABLE).replace("\r\n", "\r"),
        saved(TABLE).rstrip(),
        "sep=~\r\n" + saved(TABLE, "~"),
        saved(TABLE, quoting=csv.QUOTE_ALL).replace('","', '", "').replace("\r\n", " \r\n"),
    ],
)
def test_as_other_programs_save_it(read, content):
    assert read(content, "in.TSV") == EXPECTED


@pytest.mark.parametrize("separator", ",;\t")
def test_a_table_is_recognised_with_no_extension(read, separator):
    assert read(saved(TABLE, separator), "in.txt") == EXPECTED


def test_random_cells_come_back_as_the_standard_writer_saved_them(read):
    choices = random.Random(0).choices
    for separator in ",;\t":
        cells = ["<" + "".join(choices('ab ,;\t"\n|\\', k=8)) + ">" for _ in range(300)]
        # With a tab on each line, a cell of two lines is two rows of a file that never quotes.
        cells = [cell for cell in cells if separator != "\t" or not {"\t", "\n"} <= set(cell)]
        rows = [["text", "note"], *(["Go.", cell] for cell in cells)]
        assert [extra["note"] for _, extra in read(saved(rows, separator))] == cells


@pytest.mark.parametrize("header", ["text", "Remarks"])
@pytest.mark.parametrize("quote", ["", '"'])
def test_one_column_is_not_cut_at_its_commas(read, header, quote):
    rows = ["Yes, we sailed.", "No, they stayed.", "Well, it rained."]
    assert texts(read("\n".join([header, *(quote + row + quote for row in rows)]))) == rows


def test_a_first_row_of_values_is_not_lost_as_a_header(read):
    found = read("ham\tThe ferry is late again.\nspam\tWin now\nham\tSee you at the pier.\n", "in.tsv")
    assert found[:2] == [("The ferry is late again.", {"column_1": "ham"}), ("Win now", {"column_1": "spam"})]


def test_a_label_that_recurs_is_no_name(read):
    found = read("ham\tOk then\nspam\tWin a free phone\nham\tSee you there\n", "in.tsv", column="2")
    assert texts(found) == ["Ok then", "Win a free phone", "See you there"]


@pytest.mark.parametrize(
    "row", ["q{0},Who sold horse {0} today?", "Mill number {} reopens", "k{0},Oar {0} broke"]
)
def test_a_first_row_that_may_be_a_header_or_a_record_is_a_question(read, row):
    content = "\n".join(map(row.format, "abc"))
    with pytest.raises(InputError, match=r"may be the header or a record; .*--header 1, or --header 0"):
        read(content)
    assert (len(read(content, header=0)), len(read(content, header=1)), len(read(content, header=2))) == (
        3,
        2,
        1,
    )


@pytest.mark.parametrize("label", ["comment", "text", "note"])
@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_records_are_not_dropped_above_one_that_looks_like_a_header(read, label, gap):
    rows = ["fault,The mast broke.", "fault,The sail tore.", f"{label},Fine", "fault,The oar sank."]
    assert texts(read(gap.join(rows))) == [row.partition(",")[2] for row in rows]


def test_a_usual_name_beside_a_phrase_does_not_make_a_header(read):
    with pytest.raises(InputError, match="--header"):
        read("post,Mast broke\nreply,We fixed the mast\n")
    assert len(read("We sailed.\nIt rained.\ntext\nLi left.\n")) == 4


def test_one_sentence_makes_a_column_a_rival_of_one_with_phrases(read):
    content = (
        "id,boat,verdict\n1,Skiff with oars,Bad\n2,Yawl with sails,Good\n3,Punt with pole,The hull leaked.\n"
    )
    with pytest.raises(InputError, match="in 'boat' or 'verdict'; name one with --column"):
        read(content)


def test_a_short_row_lacks_its_last_values_and_a_footer_has_no_text(read):
    with pytest.warns(GraphparseWarning, match="^1 document with no text$"):
        found = read("id,text,note\n1,We sailed.\n2,It rained.,x\n\nSaved on Monday\n")
    assert found == [("We sailed.", {"document": "1"}), ("It rained.", {"note": "x", "document": "2"})]


@pytest.mark.parametrize("name", ["text", "review"])
def test_a_record_after_an_empty_row_is_not_taken_for_the_header(read, name):
    found = read(f"id,{name},kind\n\nq1,Who sold it?,comment\n\nq2,Who has it now?,other\n")
    assert texts(found) == ["Who sold it?", "Who has it now?"]


def test_a_record_is_not_taken_for_the_header(read):
    assert texts(read("key,kind,remark\na,text,Fine by me\nb,body,Not at all\n")) == [
        "Fine by me",
        "Not at all",
    ]


def test_quotation_marks_in_a_file_that_never_quotes_are_text(read):
    rows = ['"Stop," he said.', '"We sail at dawn', "and return at dusk", 'if we can."']
    content = "id\ttext\n" + "".join(f"{n}\t{row}\n" for n, row in enumerate(rows))
    assert texts(read(content, "in.tsv")) == rows


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2,We sailed, at last.,pos", "has 4 cells, but the table has 3 columns; quote a cell"),
        ('2,"We sailed.,pos', "not closed"),
        ('2,"We said "go", and went.",pos', "not doubled"),
        ('2,"We said \\"go\\".",pos', "not doubled"),
    ],
)
def test_a_damaged_row_is_reported_with_its_line_and_takes_no_other(read, row, cause):
    content = f'Title\n\nid,text,label\n1,"One\nmore.",pos\n{row}\n3,Three.,neg\n4,"Four.",neg\n'
    with pytest.raises(InputError, match=rf"in\.csv:6: .*{cause}"):
        read(content)
    with pytest.warns(GraphparseWarning):
        assert texts(read(content, skip_invalid=True)) == ["One\nmore.", "Three.", "Four."]


def test_an_ambiguous_table_lists_its_columns_and_takes_a_choice(read):
    content = "id,title,body\n1,Late again this week,The ferry was late.\n"
    with pytest.raises(InputError, match=r"in 'title' or 'body'; .* --column; .* 'id', 'title', 'body'"):
        read(content)
    for column in ("body", "BODY", "3"):
        assert read(content, column=column) == [
            ("The ferry was late.", {"title": "Late again this week", "document": "1"})
        ]
    with pytest.raises(InputError, match="no column 'summary'; the columns are 'id', 'title', 'body'"):
        read(content, column="summary")
    with pytest.raises(InputError, match="no column seems to hold text"):
        read("x,y\n1,2\n")


def test_a_column_may_have_the_name_of_a_field_and_an_id_that_records_share_is_no_id(read):
    found = read(",user_id,text,tags,tags\n0,7,Go.,a,b\n")
    assert found == [("Go.", {"column_1": "0", "user_id": "7", "input_tags": "a", "tags_5": "b"})]


def test_an_empty_cell_is_counted_and_an_empty_table_is_nothing(read):
    with pytest.warns(GraphparseWarning, match="^2 documents with no text$"):
        assert texts(read("id,text\n1,\n2,Go.\n3, \n")) == ["Go."]
    assert read("") == read("id,text\n") == read(",,\n") == []


def test_a_cell_may_be_longer_than_the_csv_module_allows_by_default(read):
    content = saved([["text", "note"], ["Go.", "x" * 200_000]])
    assert read(content, keep=["note"]) == [("Go.", {"note": "x" * 200_000})]


def test_a_long_value_travels_only_when_it_is_kept(read):
    with pytest.warns(GraphparseWarning, match="'note' over 1,000 characters .*--keep"):
        found = read(saved([["text", "note"], ["Go.", "x" * 1001], ["Stay.", "x" * 1000]]))
    assert found == [("Go.", {"note": None}), ("Stay.", {"note": "x" * 1000})]


@pytest.mark.parametrize(
    "content",
    [
        "who,what\nAnn,The ferry was late.\nBo,We sailed on time.\n",
        "Wer;Was;Preis\nAnn;The ferry was late.;2,50\nBo;We sailed on time.;3\n",
        "Survey results\n\n#,Remarks,Stars\n1,The ferry was late.,2\n2,We sailed on time.,5\n",
        "name,remarks,\nAnn,The ferry was late.,\nBo,Thanks,call back\nCy,We sailed on time.,\n",
        "user,type,body\nann,post,The ferry was late.\n\nbo,comment,Thanks\ncy,post,We sailed on time.\n",
        "\ufeffid,text\n1,The ferry was late.\n\ufeffid,text\n2,We sailed on time.\n",
    ],
)
def test_the_header_is_neither_a_title_nor_a_record(read, content):
    found = [text for text in texts(read(content)) if text != "Thanks"]
    assert found == ["The ferry was late.", "We sailed on time."]


def test_a_treebank_may_be_saved_as_tsv(read):
    rows = "# sent_id = 1\n# text = Go\n1\tGo\tgo\tVERB\tVB\t_\t0\troot\t0:root\t_\n"
    assert read(rows, "in.tsv") == read(rows, "in.conllu")


def test_a_column_may_have_the_name_that_gold_analysis_has(read):
    assert read("text,annotation\nIt rained.,neg\n")[0][1] == {"input_annotation": "neg"}


@pytest.mark.parametrize("second", ["comment,id\nWe left.,4\n", "name,comment,stars\nAnn,We left.,4\n"])
@pytest.mark.parametrize("gap", ["", "\n"])
def test_a_second_table_is_a_question_and_displaces_no_record(second, gap, tmp_path):
    (tmp_path / "two.csv").write_text(f"id,text\n1,It rained.\n{gap}{second}")
    graphs = graphparse.read(tmp_path / "two.csv")
    assert next(graphs).text == "It rained."
    with pytest.raises(InputError, match=r"a second header; .* --header"):
        next(graphs)
    named = graphparse.read(tmp_path / "two.csv", header=3 + len(gap))
    assert [graph.text for graph in named] == ["We left."]
