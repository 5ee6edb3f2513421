import pytest

from graphparse.errors import GraphparseWarning, InputError
from graphparse.io.reading import read


def test_a_tree_gives_its_words_and_tags_less_the_empty_elements(samples):
    first, second = read(samples / "small.mrg")
    assert (first.words, first.tags) == (["Zoë", "wants", "to", "dig", "."], ["NNP", "VBZ", "TO", "VB", "."])
    assert second.words == ["-LRB-", "end", "-RRB-"]


@pytest.mark.parametrize(
    "text",
    ["(ROOT\n (UH Oh))", "((INTJ (UH Oh)))", "*x* A notice *x*\n\n( \n(INTJ (UH Oh) ))", "(S (UH Oh))"],
)
def test_each_way_to_open_a_file_is_recognised(text, loads):
    assert [graph.tags for graph in loads(text)] == [["UH"]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("( (S (NN a)", "cut short"), ("(NP the end)", "'the' has no tag"), ("a)", "expected a tree")],
)
def test_a_broken_tree_spoils_no_other(text, cause, loads):
    text = f"( (UH Oh))\n{text}\n( (UH Ah))\n"
    with pytest.raises(InputError, match=f":2: .*{cause}"):
        loads(text)
    with pytest.warns(GraphparseWarning, match="skipped"):
        assert [graph.words for graph in loads(text, skip_invalid=True)] == [["Oh"], ["Ah"]]


@pytest.mark.parametrize(
    "text",
    ["( (S (UH Oh)\n\xa0\xa0(NN a\u200ab)))\n", "( (S (UH Oh) (NN a\u200ab))))\n"],
    ids=["indent", "bracket"],
)
def test_the_slips_of_published_treebanks_lose_no_words(text, loads):
    assert [graph.words for graph in loads(text + "( (UH Ah))")] == [["Oh", "a\u200ab"], ["Ah"]]


def test_a_tree_that_closes_too_early_is_refused(loads):
    with pytest.raises(InputError, match="expected a tree"):
        loads("(S (NP (NN a)))\n  (VP (VB b)))\n")
