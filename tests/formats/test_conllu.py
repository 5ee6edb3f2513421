import io
import random
import unicodedata
from dataclasses import replace

import pytest

from graphparse.errors import GraphparseWarning, InputError
from graphparse.graph import Arc, Graph
from graphparse.io.reading import read

ROW = "1\ta\t_\tX\t_\t_\t0\troot\t0:root\t_\n"


@pytest.fixture
def is_valid(tmp_path):
    def is_valid(text, level):
        (tmp_path / "checked.conllu").write_text(text, "utf-8")
        validator = pytest.importorskip("udtools").Validator(lang="ud", level=level, output=None)
        return validator.validate_files([str(tmp_path / "checked.conllu")]).passed()

    return is_valid


def predicted(gold, rng, labels, name):
    """As a parser gives it: the input's extra less its annotation, and arcs of any shape."""
    size = len(gold.words)
    arcs = [
        Arc(rng.randrange(size), rng.randrange(size), rng.choice(labels)) for _ in range(rng.randrange(12))
    ]
    return replace(
        gold,
        id=name,
        tags=["NN"] * size,
        categories=["S\\NP"] * size,
        arcs=arcs,
        tops=rng.sample(range(size), rng.randrange(3)),
        tree=None,
        extra={key: value for key, value in gold.extra.items() if key != "annotation"},
    )


def test_the_awkward_parts_of_a_treebank(samples):
    first, second = read(samples / "small.conllu")
    assert first.words == ["Ana", "wo", "n't", "stir", "10 000", "pots", "and", "Bo", "pans"]
    assert (first.id, first.tops, first.tree) == ("k1", [3], [3, 3, 3, -1, 5, 3, 7, 3, 7])
    assert first.arcs[-2:] == [Arc(3, 5, "obj"), Arc(3, 5, "obl:vis_à_vis")]
    assert first.tags[0] == "NNP"
    assert (second.words, second.tags) == (["#", "beats", "_"], ["SYM", "VERB", "SYM"])


def test_blank_deps_mean_the_basic_tree_and_stay_blank(loads, dumps):
    text = "1\ta\t_\tX\t_\t_\t0\troot\t_\t_\n2\tb\t_\tX\t_\t_\t1\tobj\t_\t_\n\n"
    with pytest.warns(GraphparseWarning, match="1 sentence .* basic tree"):
        (graph,) = loads(text)
    assert (graph.arcs, graph.tops) == ([Arc(0, 1, "obj")], [0])
    assert dumps([graph], "conllu") == text


@pytest.mark.parametrize("analysis", ["_\t_\t_", "0\troot\t0:top", "_\t_\t0:root"])
def test_partial_annotation_is_written_as_it_was(analysis, loads, dumps):
    text = f"1\ta\t_\t_\t_\t_\t{analysis}\t_\n\n"
    assert dumps(loads(text), "conllu") == text


@pytest.mark.parametrize("labels", [["1", "2"], [None], ["nsubj", "ref", "root", "obl:à", "conj>obj"]])
def test_any_prediction_validates_and_can_be_scored(labels, samples, is_valid, dumps):
    rng, gold = random.Random(1), list(read(samples / "small.conllu")) * 40
    assert is_valid(dumps(gold[:2], "conllu"), 2)
    text = dumps([predicted(graph, rng, labels, f"s{n}") for n, graph in enumerate(gold)], "conllu")
    assert is_valid(text, 2)
    assert "orphan" not in text and "8.1" not in text
    udeval = pytest.importorskip("udtools.udeval")
    files = (udeval.load_conllu(io.StringIO(part), "", {}) for part in (dumps(gold, "conllu"), text))
    assert udeval.evaluate(*files)["Words"].f1 == 1


def test_a_parse_gets_lemmas_universal_tags_and_an_id_that_validates(is_valid, dumps):
    words, tags = ["Geese", "have", "not", "flown", "to", "Oslo"], ["NNS", "VBP", "RB", "VBN", "TO", "NNP"]
    text = dumps([Graph(words, tags, tops=[3], id="log of May-1")], "conllu")
    rows = [line.split("\t") for line in text.splitlines() if line[:1].isdigit()]
    assert [row[2] for row in rows] == ["goose", "have", "not", "fly", "to", "Oslo"]
    assert [row[3] for row in rows] == ["NOUN", "AUX", "PART", "VERB", "ADP", "PROPN"]
    assert "# sent_id = log_of_May-1\n" in text and is_valid(text, 2)
    assert "\t_\t_\tVVFIN" in dumps([Graph(["fliegt"], ["VVFIN"])], "conllu")


def test_ccg_slots_stand_in_deps_or_else_validate_and_read_back(is_valid, loads, dumps):
    arcs = [Arc(1, 0, "1"), Arc(2, 1, "2")]
    graph = Graph(["Geese", "flew", "south", "."], ["NNS", "VBD", "RB", "."], arcs=arcs, tops=[1])
    plain, legal = dumps([graph], "conllu"), dumps([graph], "conllu-ud")
    assert "\t2:1\t" in plain and is_valid(plain, 1) and is_valid(legal, 2)
    assert [(each.arcs, each.tops) for each in loads(plain + legal)] == [(arcs, [1])] * 2


def test_gold_relations_do_not_outlive_the_gold_tree(samples, dumps):
    graph = replace(next(read(samples / "small.conllu")), tree=None, arcs=[])
    assert "nsubj" not in dumps([graph], "conllu")


def test_a_graph_from_anywhere_passes_level_one(is_valid, dumps):
    words = [" a\tb ", "c  d", "e\nf", unicodedata.normalize("NFD", "é")]
    graph = Graph(words, ["A B", "", "C", "D"], arcs=[Arc(0, 1, "x y"), Arc(1, 0)], text="a\nb", id="x\ny")
    assert is_valid(dumps([graph], "conllu"), 1)
    assert not is_valid(ROW.replace("a", " a") + "\n", 1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ROW + ROW, ":2: expected the ID 2.*blank line"),
        ("# a\n1\ta\n", ":2: expected 10 columns"),
        (ROW.replace("\t0\t", "\t2\t"), "HEAD must be a number from 0 to 1"),
        (ROW.replace("0:root", "1.1:obj"), "a head in DEPS"),
        (ROW.replace("\ta\t", "\t \t"), "FORM of word '1' is empty"),
        ("1-2" + "\t_" * 9 + "\n" + ROW, "runs past"),
    ],
)
def test_a_malformed_sentence_names_its_line_and_cause(text, message, loads):
    with pytest.raises(InputError, match=message):
        loads(text, "conllu")


WITH_EDGES = (
    "#21000001\n1\tGeese\tgoose\t_\tNNS\t_\t2\tnsubj\t2:ARG1\t_\n2\tflew\tfly\t_\tVBD\t_\t0\troot\t_\t_\n\n"
)
WITH_NONE = "#21000002\n1\tOh\toh\t_\tUH\t_\t0\troot\t_\t_\n2\t!\t_\t_\t.\t_\t1\tpunct\t_\t_\n\n"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", [WITH_EDGES + WITH_NONE, WITH_NONE + WITH_EDGES])
def test_semantic_dependencies_keep_their_ids_lemmas_and_empty_graphs(text, loads, dumps):
    graphs = loads(text)
    assert {graph.id: graph.arcs for graph in graphs} == {"21000001": [Arc(1, 0, "ARG1")], "21000002": []}
    assert dumps(graphs, "conllu") == text
    assert "#21000001\n1\tGeese\tgoose\tNNS\t" in dumps(graphs, "sdp")


def test_a_treebank_with_only_trees_may_be_joined_to_an_enhanced_one(loads):
    with pytest.warns(GraphparseWarning, match="1 sentence .* basic tree"):
        graphs = loads(f"# sent_id = a\n{ROW}\n" + WITH_NONE.replace("#", "# sent_id = "))
    assert graphs[1].arcs == [Arc(0, 1, "punct")]
