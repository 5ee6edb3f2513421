import pytest

from graphparse.errors import InputError
from graphparse.io.reading import read


@pytest.mark.parametrize("separator", [" ", "\t", "   "])
@pytest.mark.parametrize(
    ("text", "attributes"),
    [
        ("Ann,NNP\nflew,VBD\n\nOh,UH\n", None),
        ("-DOCSTART-,-X-,-X-,O\n\nAnn,NNP,B-NP,B-PER\nflew,VBD,B-VP,O\n\nOh,UH,O,O", "chunk:B-VP entity:O"),
        ("Ann,NNP,B-NP\nflew,VBD,B-VP\n\n\nOh,UH,O\n", "chunk:B-VP"),
        ("Ann,NNP,Ann\nflew,VBD,fly\n\nOh,UH,oh\n", "lemma:fly"),
        ("Ann,Ann,NNP\nflew,fly,VBD\n\nOh,oh,UH\n", "lemma:fly"),
    ],
)
def test_columns_are_told_apart(text, attributes, separator, loads):
    first, second = loads(text.replace(",", separator))
    assert (first.words, first.tags, second.tags) == (["Ann", "flew"], ["NNP", "VBD"], ["UH"])
    expected = attributes and dict(pair.split(":") for pair in attributes.split())
    assert first.extra.get("tokens", [None] * 2)[1] == expected


def test_entities_are_not_tags_even_under_the_extension_of_conllu(tmp_path):
    (tmp_path / "a.conll").write_text("Ann B-PER\nflew O\n")
    (graph,) = read(tmp_path / "a.conll")
    assert (graph.tags, graph.extra) == (None, {"tokens": [{"entity": "B-PER"}, {"entity": "O"}]})


def test_treetagger_ends_a_sentence_with_a_tag(loads):
    assert [graph.words for graph in loads("Go\tVV\tgo\n!\tSENT\t!\nNow\tRB\tnow\n")] == [
        ["Go", "!"],
        ["Now"],
    ]


@pytest.mark.parametrize(
    "text", ["Plan B\nVitamin C\n", "Hello .\nGoodbye .\n", "Buy a CD\nPlay a CD\n", "The CD"]
)
def test_short_lines_of_prose_stay_prose(text, loads):
    assert loads(text) == loads(text, "text")


def test_a_short_row_is_named(loads):
    with pytest.raises(InputError, match=":4: expected 2 columns"):
        loads("Ann NNP\nflew VBD\nhome NN\ntoday\n")


def test_between_tabs_a_word_may_have_a_space_and_a_tag_any_case(loads):
    (graph,) = loads("In\tIN\nNew York\tNNP\nit\tPRP\nis\tVBZ\nlate\tjj\n")
    assert (graph.words[1], graph.tags[-1]) == ("New York", "jj")
