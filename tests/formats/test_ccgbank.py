import re
import shutil

import pytest

from graphparse.errors import GraphparseWarning, InputError
from graphparse.graph import Arc
from graphparse.io.reading import read


def leaf(word="a", category="N"):
    return f"(<L {category} NN NN {word} {category}>)"


@pytest.fixture
def with_parg(samples, tmp_path):
    """Read the sample AUTO file beside a changed list of its PARG blocks."""

    def with_parg(change, **options):
        blocks = re.findall(r"(?s)<s .*?<\\s>\n", (samples / "small.parg").read_text("utf-8"))
        (tmp_path / "small.parg").write_text("".join(change(blocks)), "utf-8")
        return list(read(shutil.copyfile(samples / "small.auto", tmp_path / "small.auto"), **options))

    return with_parg


def test_arcs_come_from_the_parg_file_unless_derived(samples):
    listed, derived = (list(read(samples / "small.auto", derive=derive)) for derive in (False, True))
    assert listed[0].arcs == [Arc(1, 0, "1", True), Arc(1, 2, "2", True, None, {"unbounded": True})]
    assert listed[1].arcs == []
    assert sorted(derived[0].arcs) == [Arc(1, 0, "1"), Arc(1, 2, "2")]


def test_blocks_may_come_in_any_order_or_without_ids(with_parg):
    assert with_parg(reversed) == with_parg(list)
    assert with_parg(lambda blocks: [re.sub(' id=".*"', "", block) for block in blocks]) == with_parg(list)


def test_a_missing_block_is_derived_and_reported(with_parg):
    with pytest.warns(GraphparseWarning, match="1 sentence missing from the PARG"):
        graphs = with_parg(lambda blocks: blocks[1:])
    assert graphs == with_parg(list, derive=True)[:1] + with_parg(list)[1:]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("leeks", "beans", ":3: word 2 is 'beans'"),
        ("2 \t 1", "3 \t 1", ":3: the argument's index"),
        ("<\\s>", "", ":1: .*cut short"),
    ],
)
def test_a_parg_file_that_does_not_fit_is_refused(old, new, message, with_parg):
    with pytest.raises(InputError, match=rf"small\.parg{message}"):
        with_parg(lambda blocks: [block.replace(old, new) for block in blocks])


def test_parg_has_only_the_words_in_arcs_unless_auto_is_beside_it(samples, loads):
    alone = loads((samples / "small.parg").read_bytes())
    assert [graph.words for graph in alone] == [["Zoë", "grows", "leeks"], ["_"], ["The", "end"]]
    assert list(read(samples / "small.parg")) == list(read(samples / "small.auto"))


@pytest.mark.parametrize("word", ["(", ")", "<", ">", ">)", "(<T", r"1\/2", "-LRB-", ":-)"])
@pytest.mark.parametrize("category", [r"((S[b]\NP)/NP)/", "NP[conj]", r"S[dcl]\NP[conj]", "((S/NP))"])
def test_odd_words_and_categories_are_kept(word, category, loads):
    (graph,) = loads(f"(<T NP 0 2> {leaf(word, category)} {leaf()})")
    assert (graph.words, graph.categories) == ([word, "a"], [category, "N"])


def test_an_id_with_no_derivation_is_an_empty_sentence(loads):
    with pytest.warns(GraphparseWarning, match="2 sentences .* read as empty"):
        graphs = loads(f"ID=1\nID=2\n{leaf()}\nID=3\n\n")
    assert [(graph.id, graph.words) for graph in graphs] == [("1", []), ("2", ["a"]), ("3", [])]


def test_a_deep_derivation_with_many_categories_reads_back(loads, dumps):
    text = "".join(f"(<T N 1 2> {leaf('a', f'N/N[f{n}]')} " for n in range(1500)) + leaf() + " )" * 1500
    graphs = loads(text)
    assert len(set(graphs[0].categories)) == 1501
    assert dumps(graphs, "auto").splitlines()[1] == text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(<T N 0 1> " * 5001, "limit of 5,000"),
        (f"(<T N 0 2> {leaf()} )", "declares 2 children but has 1"),
        (f"(<T N 0 1> {leaf()}", "cut short"),
        (f"{leaf()} )", "closes nothing"),
        ("(<L N NN a N>)", "at column 1"),
    ],
    ids=["deep", "children", "open", "close", "leaf"],
)
def test_a_malformed_derivation_names_its_line_and_cause(text, message, loads):
    with pytest.raises(InputError, match=f":2: .*{message}"):
        loads(f"ID=1\n{text}\n")
