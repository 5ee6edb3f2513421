"""Rows that depend on neighbouring sentences, and the runs that keep those together."""

import pytest

import graphparse
from graphparse.documents.document import Document
from graphparse.extraction.rows import sentence_rows
from graphparse.extraction.runs import runs
from graphparse.io.reading import Entry
from graphparse.models.batching import QUIET
from graphparse.text.quotations import MAX_SENTENCES
from graphparse.text.sentences import passages
from tests.meaning.sketches import sketch

LEFT = ("name iv", "left>Ann:1")
SAID = ("name iv name VBD=(S[dcl]\\S[dcl])\\NP", "left>Ann:1 said>left:1 said>Bo:2")


def rows_of(*sentences, documents=None):
    """Each sentence is the arguments of `sketch`. One line break parts each from the next."""
    pairs, offset = [], 0
    for number, arguments in enumerate(sentences):
        graph = sketch(*arguments)
        graph.offset, offset = offset, offset + len(graph.text) + 1
        pairs.append((graph, Entry(graph, None, documents[number] if documents else 1, None)))
    found = list(sentence_rows(pairs))
    assert len(found) == len(sentences)
    return [row for some in found for row in some]


def stances(*sentences, **options):
    return [
        (row["stance"], row["speaker"]) for row in rows_of(*sentences, **options) if row["verb"] == "left"
    ]


@pytest.mark.parametrize("marks", ['""', "“”", "‘’"])
def test_a_speaker_who_is_named_last_says_the_whole_quotation(marks):
    opened, closed = (f"{marks[0]}Ann left.", *LEFT), (f"Ann left,{marks[1]} Bo said.", *SAID)
    plain = ("Ann left.", *LEFT)
    assert stances(opened, plain, closed, plain) == [("reported", "Bo")] * 3 + [("asserted", None)]


def test_a_speaker_goes_on_into_the_next_quotation_but_not_the_next_document():
    sentences = ('"Ann left," Bo said.', *SAID), ('"Ann left."', *LEFT)
    assert stances(*sentences)[1] == ("reported", "Bo")
    assert stances(*sentences, documents=[1, 2])[1] == ("reported", None)


def test_an_answer_in_a_new_paragraph_is_not_the_askers():
    rows = graphparse.extract('"Who sold it?" Ann asked.\n\n"The farmer sold it."')
    assert [(row["stance"], row["speaker"]) for row in rows][-1] == ("reported", None)


def test_a_mark_that_nothing_closes_quotes_only_its_own_sentence():
    found = stances(('"Ann left.', *LEFT), *[("Ann left.", *LEFT)] * (MAX_SENTENCES + 1))
    assert set(found[1:]) == {("asserted", None)}


def test_the_items_of_a_list_have_the_subject_modal_and_negation_of_its_lead_in():
    sentences = [("The tenant shall not:", "det n md adv", "shall>tenant:1 not>shall:2")]
    sentences += [("- sell hay;", "tb n", "sell>hay:2")] * 300 + [("Ann left.", *LEFT)]
    *items, last = rows_of(*sentences)
    assert len(items) == 300 and (last["subject"], last["stance"]) == ("Ann", "asserted")
    keys = ("subject", "subject_start", "subject_end", "modal", "negated", "stance")
    assert {tuple(map(row.get, keys)) for row in items} == {("The tenant", 0, 10, "shall", True, "open")}


def test_the_items_after_if_are_conditions():
    rows = rows_of(("It ended if:", "np iv if", "ended>It:1"), ("- Ann left;", *LEFT), ("- Ann left.", *LEFT))
    assert [(row["stance"], row["condition"]) for row in rows[1:]] == [("open", True)] * 2


@pytest.mark.parametrize("count", [3, 40, 200])
def test_a_list_in_one_sentence_is_whole_however_long(count):
    text = "Guests must not: " + "feed the old goats near the barn; " * count + "or open the gate."
    rows = [row for row in graphparse.extract(text) if row["lemma"] in ("feed", "open")]
    assert len(rows) == count + 1
    assert {(row["subject"], row["modal"], row["negated"]) for row in rows} == {("Guests", "must", True)}


def test_offsets_count_the_characters_of_the_file(tmp_path):
    page = "<p>It rained.</p><p>The <b>old</b> farmer sold the horse.</p>"
    (tmp_path / "page.html").write_text(page)
    row = list(graphparse.extract(tmp_path / "page.html"))[-1]
    found = [page[row[f"{key}_start"] : row[f"{key}_end"]] for key in ("subject", "verb", "object")]
    assert found == ["The <b>old</b> farmer", "sold", "the horse"]


def entries(text):
    return [
        Entry(Document(passage, "passage", offset=offset), "a", 1, None)
        for offset, passage in passages([text])
    ]


def test_a_run_holds_a_quotation_with_the_sentence_before_it():
    given = entries('It rained. Bo spoke. "We won. We left." It cleared.')[:5]
    assert list(runs(given)) == [given[:1], given[1:4], given[4:]]


def test_a_quiet_source_is_answered_unless_it_stopped_in_a_quotation():
    first, second, third = entries('It rained. "We won. We left."')[:3]
    found = list(runs([first, QUIET, second, QUIET, third, QUIET]))
    assert found == [[first], QUIET, QUIET, [second, third], QUIET]
