import io
import random
from itertools import islice
from pathlib import Path

import pytest

import graphparse
from graphparse import InputError
from graphparse.ccg.boxer import missing_rules
from graphparse.ccg.category import bare, is_type_raised, parse
from graphparse.ccg.combinators import TYPE_CHANGES, combine
from graphparse.evaluation import evaluate_roles
from graphparse.formats.attributes import lemmas_of
from graphparse.from_trees import convert, failure
from graphparse.text.tokeniser import tokenise
from tests.trees import conllu, tree

pytestmark = pytest.mark.filterwarnings("ignore:.*(no enhanced graph|not converted|no labelled scores)")

_, *BLOCKS = Path(__file__).with_name("constructions.txt").read_text(encoding="utf-8").split("\n\n")
CONSTRUCTIONS = {name: rest for name, *rest in map(str.splitlines, BLOCKS)}
CHANGES = {(bare(source), bare(target)) for source, targets in TYPE_CHANGES.items() for target in targets}
COLUMNS = {"enhanced": {}, "basic": {"enhanced": False}, "universal tags": {"enhanced": False, "penn": False}}


def read(text, **options):
    return list(graphparse.read(io.StringIO(text), "conllu", from_trees=True, **options))


def check(graph):
    """The words are the tokeniser's, and one derivation spans them with steps that we and Boxer have."""

    def step(node, children):
        result = parse(node.category)
        if len(children) == 2:
            assert bare(result) in [bare(found.result) for found in combine(*children)]
        elif is_type_raised(result) and bare(result.argument.argument) is bare(children[0]):
            assert result.slash != result.argument.slash
        else:
            assert (bare(children[0]), bare(result)) in CHANGES
        return result

    assert (graph.words, graph.spans) == tokenise(graph.text)
    assert (graph.derivation is None) == (failure(graph) is not None)
    if graph.derivation:
        assert len(graph.categories) == len(graph.words)
        assert len(graph.derivation.fold(lambda node, _: parse(node.category), step)) == 1
        assert set(missing_rules(graph.derivation)) <= {("NP", "S/(S/NP)")}


@pytest.mark.parametrize("columns", COLUMNS)
@pytest.mark.parametrize("name", CONSTRUCTIONS)
def test_construction(name, columns):
    sketch, categories, arcs = CONSTRUCTIONS[name]
    graph = tree(sketch, from_trees=True, **COLUMNS[columns])
    check(graph)
    assert graph.categories == categories.split()
    found = [f"{graph.words[arc.predicate]}.{arc.label}.{graph.words[arc.argument]}" for arc in graph.arcs]
    assert sorted(found) == sorted(arcs.split())


def links(graph):
    return {(graph.words[arc.predicate], graph.words[arc.argument]) for arc in graph.arcs}


@pytest.mark.parametrize(
    ("verb", "label", "is_argument"),
    [
        ("sang", "obl", False),
        ("sang", "obl:arg", True),
        ("relied", "obl", True),
        ("relied", "obl:mod", False),
    ],
)
def test_a_relation_that_says_argument_or_adjunct_overrules_the_lexicon(verb, label, is_argument):
    sketch = f"We/PRP/{verb}/nsubj {verb}/VBD/0/root on/IN/it/case it/PRP/{verb}/{label}"
    assert (tree(sketch, from_trees=True).categories[2] == "PP/NP") == is_argument


@pytest.mark.parametrize(
    ("verb", "edge", "has_gap"),
    [("send", "", True), ("send", "/send/advmod", False), ("hum", "", False), ("hum", "/hum/obj", True)],
)
def test_the_enhanced_graph_overrules_the_guess_at_a_gap(verb, edge, has_gap):
    graph = tree(f"notes/NNS/0/root{edge} to/TO/{verb}/mark {verb}/VB/notes/acl", from_trees=True)
    assert ((verb, "notes") in links(graph)) == has_gap


@pytest.mark.parametrize(("tag", "label"), [("RP", "compound:prt"), ("RB", "advmod")])
def test_particles_are_tagged_alike_however_the_treebank_has_them(tag, label):
    for verb, adverb, expected in [("gave", "up", "RP"), ("walked", "away", "RB")]:
        graph = tree(f"We/PRP/{verb}/nsubj {verb}/VBD/0/root {adverb}/{tag}/{verb}/{label}", from_trees=True)
        assert (graph.tags[2], graph.categories[2]) == (expected, r"(S\NP)\(S\NP)")


@pytest.mark.parametrize(("tag", "category"), [("NNP", "NP[conj]"), ("NNS", "N[conj]")])
def test_names_coordinate_as_noun_phrases_and_bare_nouns_as_nouns(tag, category):
    graph = tree(f"Mills/{tag}/0/root and/CC/Banks/cc Banks/{tag}/Mills/conj", from_trees=True)
    assert category in [node.category for node in graph.derivation.nodes]


def test_everyone_is_tagged_as_a_determiner():
    assert tree("Everyone/NN/left/nsubj left/VBD/0/root", from_trees=True).tags == ["DT", "VBD"]


def test_words_are_joined_and_split_and_keep_their_spans_and_lemmas():
    (graph,) = read(
        "# text = Well-known  men  left (New York)\n"
        "1\tWell\twell\tADV\tRB\t_\t3\tadvmod\t_\t_\n"
        "2\t-\t-\tPUNCT\tHYPH\t_\t1\tpunct\t_\t_\n"
        "3\tknown\tknow\tVERB\tVBN\t_\t4\tamod\t_\t_\n"
        "4\tmen\tman\tNOUN\tNNS\t_\t5\tnsubj\t_\t_\n"
        "5\tleft\tleave\tVERB\tVBD\t_\t0\troot\t_\t_\n"
        "6\t(\t(\tPUNCT\t-LRB-\t_\t7\tpunct\t_\t_\n"
        "7\tNew York\tYork\tPROPN\tNNP\t_\t5\tobj\t_\t_\n"
        "8\t)\t)\tPUNCT\t-RRB-\t_\t7\tpunct\t_\t_\n"
    )
    check(graph)
    assert graph.words == ["Well-known", "men", "left", "(", "New", "York", ")"]
    assert graph.spans[:3] == [(0, 10), (12, 15), (17, 21)]
    assert graph.tags == ["JJ", "NNS", "VBD", "LRB", "NNP", "NNP", "RRB"]
    assert lemmas_of(graph) == ["well-know", "man", "leave", "(", "New", "York", ")"]
    assert [arc[:2] for arc in graph.arcs] == [(0, 1), (2, 1), (2, 5), (4, 5)]


def test_joined_words_get_no_lemma_from_a_treebank_that_has_none():
    graph = tree("ice+/NN/cream/compound -+/HYPH/ice/punct cream/NN/0/root", from_trees=True)
    assert (graph.words, lemmas_of(graph)) == (["ice-cream"], ["_"])


def test_universal_tags_become_penn_tags():
    sketch = (
        "Who/WP/asked/nsubj has/VBZ/asked/aux asked/VBN/0/root her/PRP/asked/obj to/TO/sell/mark "
        "sell/VB/asked/xcomp his/PRP$/jam/nmod:poss jam+/NN/sell/obj ?/./asked/punct"
    )
    expected = [item.split("/")[1] for item in sketch.split()]
    assert tree(sketch, from_trees=True, penn=False).tags == expected


@pytest.mark.parametrize("mark", ["\u200b", "\ufeff", "\xad"])
def test_a_word_of_invisible_characters_is_kept(mark):
    graph = tree(f"{mark}/./Go/punct Go/VB/0/root {mark}#2/./Go/punct", from_trees=True)
    assert (graph.words, graph.categories[1]) == ([mark, "Go", mark], r"S[b]\NP")
    assert tree(f"{mark}/./0/root", from_trees=True).words == [mark]


def chain(length, relation):
    return " ".join(
        ["said#0/VBD/0/root", *(f"said#{n + 1}/VBD/said#{n}/{relation}" for n in range(length - 1))]
    )


@pytest.mark.parametrize(
    ("sketch", "reason"),
    [
        ("tea/NN/ate/nsubj said/VBD/0/root ate/VBD/said/advcl", "an argument is parted from its head"),
        ("ate/VBD/0/root tea/NN/ate/dobj", "'dobj' is no relation of UD version 2"),
        (chain(251, "conj"), "it has over 250 words"),
        (chain(250, "ccomp"), "its phrases are nested too deeply"),
    ],
    ids=["crossing", "version 1", "long", "deep"],
)
def test_a_tree_that_is_not_converted_keeps_its_words_and_says_why(sketch, reason):
    source = tree(sketch)
    graph = convert(source)
    assert (graph.words, graph.derivation, graph.arcs) == (source.words, None, [])
    assert (failure(graph), failure(source)) == (reason, None)


def test_scores_leave_out_an_unconverted_gold_sentence_and_count_it_against_a_system():
    text = conllu("tea/NN/ate/nsubj said/VBD/0/root ate/VBD/said/advcl")
    text += conllu("We/PRP/won/nsubj won/VBD/0/root")
    trees, converted = list(graphparse.read(io.StringIO(text), "conllu")), read(text)
    with pytest.warns(graphparse.GraphparseWarning, match="left out of the scores: 1"):
        assert graphparse.evaluate(converted, trees).uem == 100
    assert graphparse.evaluate(trees, converted).coverage == 50
    assert (evaluate_roles(converted, trees).role_p, evaluate_roles(trees, converted).role_r) == (100, 50)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (conllu("a/NN/b/dep b/NN/a/dep"), "no root"),
        (conllu("a/NN/0/root b/NN/0/root"), "2 roots"),
        (conllu("a/NN/0/root b/NN/c/dep c/NN/b/dep"), "a cycle"),
        (conllu("a/NN/0/root b/NN/b/dep"), "a cycle"),
        ("1\ta\t_\tNOUN\tNN\t_\t_\t_\t_\t_\n\n", "no tree to convert"),
        ("1\ta\t_\t_\t_\t_\t0\troot\t_\t_\n\n", "no tags"),
    ],
)
def test_a_malformed_tree_stops_the_run_or_is_skipped(text, message):
    text += conllu("Go/VB/0/root")
    with pytest.raises(InputError, match=message):
        read(text)
    with pytest.warns(graphparse.GraphparseWarning, match="skipped"):
        assert [graph.words for graph in read(text, skip_invalid=True)] == [["Go"]]


def test_any_tree_gives_a_valid_derivation_or_a_reason():
    items = [item.split("/") for sketch, *_ in CONSTRUCTIONS.values() for item in sketch.split()]
    generator, converted = random.Random(0), 0
    for _ in range(600):
        chosen = generator.choices(items, k=generator.randint(1, 7))
        names = [f"{item[0].rstrip('+').partition('#')[0]}#{place}" for place, item in enumerate(chosen)]
        order = generator.sample(names, len(names))
        heads = {name: generator.choice(order[:place] or ["0"]) for place, name in enumerate(order)}
        words = (
            f"{name}/{item[1]}/{heads[name]}/{item[3]}" for name, item in zip(names, chosen, strict=True)
        )
        check(graph := tree(" ".join(words), from_trees=True))
        converted += graph.derivation is not None
    assert converted > 300


def test_a_treebank_converts_with_its_roles(corpora):
    trees = list(islice(graphparse.read(corpora / "ud" / "ewt" / "dev.conllu.gz"), 400))
    graphs = list(map(convert, trees))
    for graph in graphs:
        check(graph)
    assert sum(graph.derivation is not None for graph in graphs) > 0.95 * len(trees)
    assert evaluate_roles(trees, graphs).role_f > 95
