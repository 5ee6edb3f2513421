"""The events that nouns name, on graphs that are written by hand."""

import pytest

from graphparse.meaning.facts import facts
from graphparse.meaning.nouns import look_up
from tests.meaning.sketches import cases, sketch


@cases(r"""
    The sale of land by Ann mattered.
    det n of n of name iv
    of>sale:1 of>land:2 by>sale:1 by>Ann:2 mattered>sale:1
    Ann|sell|land asserted

    The sale of land by Ann mattered.
    det n of n of name iv
    of>sale:1 of>land:2 by>land:1 by>Ann:2 mattered>sale:1
    Ann|sell|land asserted

    Ann's sale of land and sheep failed.
    name POS=(NP[nb]/N)\NP n of n and n iv
    's>sale:1 's>Ann:2 of>sale:1 of>land+sheep:2 failed>sale:1
    Ann|sell|land denied
    Ann|sell|sheep denied

    We saw its inhibition by zinc.
    np tv PRP$=NP[nb]/N n of n
    saw>We:1 saw>inhibition:2 by>inhibition:1 by>zinc:2
    zinc|inhibit|its asserted

    We demanded the sale of land by Friday.
    np tv det n of n of name
    demanded>We:1 demanded>sale:2 of>sale:1 of>land:2 by>sale:1 by>Friday:2
    |sell|land open

    We saw no inhibition of growth.
    np tv det n of n
    saw>We:1 saw>inhibition:2 of>inhibition:1 of>growth:2
    |inhibit|growth denied

    Ann's ouster mattered.
    name POS=(NP[nb]/N)\NP n iv
    's>ouster:1 's>Ann:2 mattered>ouster:1
    |oust|Ann asserted

    Ann's defeat of Bob mattered.
    name POS=(NP[nb]/N)\NP n of name iv
    's>defeat:1 's>Ann:2 of>defeat:1 of>Bob:2 mattered>defeat:1
    Ann|defeat|Bob asserted

    We saw sales of every kind.
    np tv NNS=N of det n
    saw>We:1 saw>sales:2 of>sales:1 of>kind:2

    We saw the roof of the mill.
    np tv det n of det n
    saw>We:1 saw>roof:2 of>roof:1 of>mill:2
""")
def test_a_noun_has_a_row_if_it_names_an_event(case):
    text, kinds, arcs, *expected = case
    graph = sketch(text, kinds, arcs)
    rows = [row for row in facts(graph, nouns=True) if row not in facts(graph)]
    assert [
        f"{row['subject'] or ''}|{row['lemma']}|{row['object']} {row['stance']}" for row in rows
    ] == expected


@pytest.mark.parametrize(
    ("noun", "verb"),
    [
        ("destruction", "destroy"),
        ("takeover", "take over"),
        ("palmitoylation", "palmitoylate"),
        ("gelification", "gelify"),
        ("co-activation", "co-activate"),
    ],
)
def test_the_lemma_is_the_verb(noun, verb):
    assert look_up(noun).verb == verb
