import io

import pytest

import graphparse
from eval import boundaries, facts
from eval.facts import Verb

ROWS = """
    # newpar
    # text = Ann won't give up or leave.
    1 Ann Ann PROPN NNP _ 4 nsubj 4:nsubj _
    2 wo will AUX MD _ 4 aux 4:aux SpaceAfter=No
    3 n't not PART RB _ 4 advmod 4:advmod _
    4 give give VERB VB _ 0 root 0:root _
    5 up up ADP RP _ 4 compound:prt 4:compound:prt _
    6 or or CCONJ CC _ 7 cc 7:cc _
    7 leave leave VERB VB _ 4 conj 4:conj SpaceAfter=No
    8 . . PUNCT . _ 4 punct 4:punct SpaceAfter=No

    # text = Nothing is broken
    1 Nothing nothing PRON NN _ 3 nsubj 3:nsubj _
    2 is be AUX VBZ _ 3 cop 3:cop _
    3 broken broken ADJ JJ _ 0 root 0:root _

    # newpar
    # text = Go
    1 Go go VERB VB _ 0 root 0:root _
"""
GIVE, LEAVE, IS, BROKEN = (10, 14), (21, 26), (8, 10), (11, 17)


@pytest.fixture
def gold():
    lines = (
        line if line.startswith("#") else line.replace(" ", "\t") for line in map(str.strip, ROWS.split("\n"))
    )
    return list(graphparse.read(io.StringIO("\n".join(lines)), "conllu"))


def test_the_marks_of_a_tree(gold):
    first, second, _ = (facts.verbs_of_tree(facts.gold_tree(graph)) for graph in gold)
    assert first == {GIVE: Verb("give", "up", "will", True), LEAVE: Verb("leave", None, None, False)}
    assert second == {IS: Verb("be", None, None, True)}


def test_scores_count_errors_but_not_what_the_tree_leaves_open(gold):
    system = [
        {GIVE: Verb("give", "up", "can", True), LEAVE: Verb("leaf", "or", "will", True)},
        {BROKEN: Verb("break", None, None, True)},
        {(0, 2): Verb("go", None, "will", True)},
    ]
    assert facts.scores(list(map(facts.gold_tree, gold)), system) == ["75.0", "66.7", "66.7", "0.0", "80.0"]


def test_boundaries_are_scored_within_paragraphs(gold):
    texts, spans = boundaries.paragraphs(gold)
    assert texts == ["Ann won't give up or leave.Nothing is broken ", "Go "]
    assert spans == list(map(boundaries.ours, texts)) == [[(0, 27), (27, 44)], [(0, 2)]]
    cut = [[(0, 3), (4, 27), (27, 44)], [(0, 2)]]
    assert boundaries.scores(spans, cut) == ["50.0", "100.0", "66.7", "57.1"]
