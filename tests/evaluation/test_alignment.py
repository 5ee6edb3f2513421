import random
from itertools import pairwise

import pytest

from graphparse.errors import InputError
from graphparse.evaluation import evaluate
from graphparse.graph import Arc, Graph
from graphparse.text import split_sentences


def sentences(marked, raw=False):
    return [Graph(part.split(), text=part if raw else None) for part in marked.split("|")]


@pytest.mark.parametrize(
    ("system", "raw", "message"),
    [
        ("a b", False, "output ends before gold sentence 2"),
        ("a b|c d|e", False, "gold sentences end before system sentence 3"),
        ("a b|c x", False, "gold sentence 2 has 'd' as word 2, but system sentence 2 has 'x' as word 2"),
        ("a b|c", False, "system sentence 2 ends after word 1"),
        ("ab|c d", False, "gold sentence 1 has 'a' as word 1"),
        ("a bc x", True, "gold sentence 2 has 'd' as word 2, but system sentence 1 has 'x' as word 3"),
        ("a bc", True, "system sentence 1 ends after word 2"),
        ("a bc d e", True, "gold sentence 2 ends after word 2, but system sentence 1 has 'e'"),
    ],
)
def test_the_first_difference_is_named(system, raw, message):
    with pytest.raises(InputError, match=message):
        evaluate(sentences("a b|c d"), sentences(system, raw))


def test_either_side_may_lack_an_empty_sentence():
    assert evaluate(sentences("|a||b|"), sentences("a|b")).sentences == 5
    assert evaluate(sentences("a|b"), sentences("|a||b|")).sentences == 2


def test_spelling_does_not_hinder_alignment():
    scores = evaluate(sentences("`` €5 -LRB- x ''"), sentences("“ € 5 ( x ”", raw=True))
    assert scores.token_f == pytest.approx(200 * 4 / 11)


def test_the_text_of_a_penn_treebank_lines_up_with_its_words():
    text = r"Acme -LRB- a firm -RRB- rose 1\/2 point ."
    assert evaluate(sentences(text), split_sentences(text)).sentences == 1


@pytest.mark.parametrize(("one", "other"), [(r"\\ // hi", r"\\// hi"), (r"a \ * b", r"a\* b")])
def test_a_cut_may_fall_after_a_backslash(one, other):
    for gold, system in ((one, other), (other, one)):
        assert evaluate(sentences(gold), sentences(system, raw=True)).totals.right_words == 1


def test_a_different_cut_with_no_text_says_which_formats_keep_it():
    with pytest.raises(InputError, match=r"has 'a' as word 1.*; output from raw text.*JSON Lines"):
        evaluate(sentences("a b|c d"), sentences("ab|c d"))
    with pytest.raises(InputError, match=r"has 'x' as word 1$"):
        evaluate(sentences("a b"), sentences("x b"))


def random_analysis(text, generator):
    """Graphs over a random cutting of the text, and their words, sentences and arcs as sets of spans."""

    def cut(items, share):
        return list(
            pairwise([0, *(i for i in range(1, len(items)) if generator.random() < share), len(items)])
        )

    words, graphs, extents, arcs = cut(text, 0.8), [], set(), set()
    for first, last in cut(words, 0.3):
        spans = words[first:last]
        pairs = [(p, a) for p in range(len(spans)) for a in range(len(spans)) if generator.random() < 0.5]
        top = generator.randrange(len(spans))
        forms = [text[start:end] for start, end in spans]
        graphs.append(Graph(forms, ["X"] * len(forms), None, [Arc(*p) for p in pairs], [top], text=""))
        extents.add((spans[0][0], spans[-1][1]))
        arcs |= {(spans[p], spans[a]) for p, a in pairs} | {(None, spans[top])}
    return graphs, (set(words), extents, arcs)


def test_raw_text_scores_equal_those_over_sets_of_spans():
    generator = random.Random(0)
    for _ in range(300):
        text = "".join(generator.choices("ab", k=generator.randrange(1, 20)))
        (gold, expected), (system, found) = (random_analysis(text, generator) for _ in range(2))
        scores = evaluate(gold, system, breakdowns="all")
        wanted = [200 * len(a & b) / (len(a) + len(b)) for a, b in zip(expected, found, strict=True)]
        cuts = [100 if value is None else value for value in (scores.token_f, scores.sentence_f)]
        assert [*cuts, scores.uf] == pytest.approx(wanted)
        assert scores.tag_accuracy == pytest.approx(100 * len(expected[0] & found[0]) / len(expected[0]))
        for rows in scores.breakdowns.values():
            assert sum(row["system"] for row in rows) == len(found[2])


def test_a_failed_parse_scores_as_no_arcs():
    gold = [Graph(["a", "b"], arcs=[Arc(0, 1)], id=name) for name in "12"]
    scores = evaluate(gold, [Graph([], id="1"), gold[1]])
    assert (scores.sentences, scores.up, scores.ur) == (2, 100, 50)


@pytest.mark.parametrize("place", [0, 1])
def test_a_tree_that_was_not_converted_lines_up_whether_or_not_its_words_are_kept(place):
    gold, system = ([Graph(["a", "b"], arcs=[Arc(0, 1)])] for _ in range(2))
    gold.insert(place, Graph([], extra={"annotation": {"failed": True}}))
    system.insert(place, Graph(["c"], extra={"annotation": {"failed": True}}))
    assert evaluate(gold, system).uf == evaluate(system, gold).uf == 100


def test_words_that_a_parg_file_does_not_name_match_any():
    full, partial, wrong = (Graph(list(words), arcs=[Arc(0, 1)]) for words in ("ab.", "ab_", "a_."))
    assert evaluate([full], [partial]).uf == evaluate([partial], [full]).uf == 100
    for other in (wrong, Graph(list("ab._"))):
        with pytest.raises(InputError, match="do not line up"):
            evaluate([full], [other])
