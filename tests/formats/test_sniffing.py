import gzip

import pytest

from graphparse.errors import GraphparseWarning, InputError


@pytest.mark.parametrize(
    ("text", "shape"),
    [
        ('1;"We won, at last.";pos\n2;It rained.;neg\n', "a table"),
        ("id\tnews\n1\tIt rained.\n", "a table"),
        ('id,news\n1,"We won, at last."\n2,It rained.\n', "a table"),
        ("Minutes\n<p>It <b>rained</b>.</p>\n", "HTML or XML"),
        (
            "1\n00:00:01,000 --> 00:00:02,000\nWe did not\n\n2\n00:00:02,000 --> 00:00:03,000\nsail.",
            "subtitles",
        ),
        ("Subject: Hi\nContent-Transfer-Encoding: quoted-printable\n\nWe didn=E2=80=99t sail.", "an encoded"),
        ("A draft\n\\section{Weather}\nIt rained.\n", "LaTeX"),
        ("Notes\n\n## Weather\nIt [rained](https://example.org).\n", "Markdown"),
        ('Dump\n"title": "Weather",\n"year": 2020\n', "JSON"),
        ("My corpus\n1\tIt\tit\tPRON\tPRP\t_\t0\troot\t_\t_\n", "a treebank"),
        ("My own corpus\nIt PRP\nhas VBZ\nrained VBN\n", "one word a line"),
        ("Tagged today\nIt/PRP has/VBZ rained/VBN ./.\n", "tagged text"),
    ],
)
def test_what_is_unlike_prose_is_a_question_unless_it_was_named(text, shape, loads):
    assert loads(text, "text")
    with pytest.raises(InputError, match=f"<stream>: this looks like {shape}.*--from text"):
        loads(text)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "We won, at last.\nIt rained, too.\n",
        "Click <b>here</b> or use a <br> tag.\n",
        "It cost 1,200 euros.\nThey sold 3,000 more.\n",
        "\tThe first paragraph;\n\tand the second,\n\tand the third,\n",
        "If a < b and b > c, stop (AT ONCE).\n# A title\n",
        "AC/DC TCP/IP\nare two names with a slash.\nNeither is tagged.\n",
    ],
)
def test_prose_passes_in_silence(text, loads):
    assert loads(text) == loads(text, "text")


@pytest.mark.filterwarnings("error")
def test_no_kind_of_real_prose_is_doubted(corpora, loads):
    for path in (corpora / "text").glob("*.txt.gz"):
        with gzip.open(path, "rt", encoding="utf-8") as file:
            lines = file.readlines(10_000)
        assert loads("".join(lines))


@pytest.mark.parametrize("line", ["It|PRP rained|VBD\n", '{"words": ["It", "rained"]}\n'])
def test_a_title_above_a_corpus_is_reported_and_not_the_corpus_misread(line, loads):
    with pytest.raises(InputError, match="<stream>:1: "):
        loads("My corpus\n" + line * 3)
    with pytest.warns(GraphparseWarning, match="skipped"):
        assert loads("My corpus\n" + line * 3, skip_invalid=True) == loads(line * 3)
