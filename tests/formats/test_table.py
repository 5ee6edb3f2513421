import pytest
from wcwidth import wcswidth

from graphparse.graph import Arc, Decoding, Graph
from graphparse.viewer.table import render


def test_a_parse_reads_plainly():
    graph = Graph(["Prices", "rose"], ["NNS", "VBD"], ["N", r"S[dcl]\NP"], [Arc(1, 0, "1")])
    assert render(graph, 3).splitlines() == [
        "Sentence 3: Prices rose",
        "",
        "  #  word    tag  category   arguments",
        "  -  ------  ---  ---------  ------------",
        "  0  Prices  NNS  N",
        r"  1  rose    VBD  S[dcl]\NP  1: Prices #0",
        "",
        "  Who did what:",
        "    Prices -> rose",
        "",
    ]


def test_wide_and_combining_characters_keep_the_columns_straight():
    words = ["東京", "e\u0301", "👩‍👩‍👧", "\x1b[2J", "plain"]
    rows = [row for row in render(Graph(words, ["TAG"] * 5), 1).splitlines() if "TAG" in row]
    assert len(rows) == 5
    assert len({wcswidth(row) for row in rows}) == 1


def test_no_control_character_reaches_the_terminal():
    bad = "\x1b]0;x\x07\x9b\r\u202e\ud800"
    text = render(Graph([bad, bad], ["VB", bad], [bad] * 2, [Arc(0, 1, bad)], id=bad, text=bad), 1)
    assert text.replace("\n", "").isprintable()
    assert r"\x1b]0;x\x07" in text


@pytest.mark.parametrize(("exact", "verdict"), [(True, "  Certified"), (False, "  Not certified")])
def test_it_says_whether_the_result_is_certified(exact, verdict):
    assert verdict in render(Graph(["Hi"], decoding=Decoding(exact, 2, 0.0, 0.0)), 1)


def test_an_empty_sentence_keeps_its_place():
    assert render(Graph([]), 2) == "Sentence 2: (empty)\n\n"


def test_probabilities_stand_beside_their_arcs():
    arcs = [Arc(1, 0, "1", probability=0.987), Arc(1, 2, "2", probability=0.0)]
    assert "1: a #0 (0.99), 2: c #2 (0.00)" in render(Graph(list("abc"), arcs=arcs), 1)
