from dataclasses import replace

import networkx
import numpy as np
import pytest

import graphparse
from graphparse.ccg.derivation import Derivation, Node
from graphparse.errors import InputError, SettingsError
from graphparse.factorization.linear.syntax import trees
from graphparse.factorization.linear.syntax.trees import TreeParser, heads_of, training_tree
from graphparse.graph import Arc, Graph
from graphparse.learning.folds import MIN_SENTENCES
from graphparse.learning.words import Words
from graphparse.progress import Progress
from graphparse.settings import TrainSettings
from tests.toy import ud_bank

both_parsers = pytest.mark.parametrize("syntax", ["graph", "transition"])


def test_the_corpus_own_tree_comes_first_then_its_derivation_then_its_graph():
    leaves = Node("NP"), Node(r"(S\NP)/NP"), Node("NP")
    derivation = Derivation((*leaves, Node(r"S\NP", 2, 0), Node("S", 2, 1)))
    graph = Graph(["a", "b", "c"], arcs=[Arc(0, 1), Arc(1, 2)], tops=[0])
    assert training_tree(graph) == [-1, 0, 1]
    assert training_tree(replace(graph, derivation=derivation)) == [1, -1, 1]
    assert training_tree(replace(graph, derivation=derivation, tree=[2, 2, -1])) == [2, 2, -1]


def is_projective_tree(heads):
    tree = networkx.DiGraph((head, word) for word, head in enumerate(heads))
    spans = [sorted(edge) for edge in tree.edges]
    return networkx.is_arborescence(tree) and not any(a < c < b < d for a, b in spans for c, d in spans)


@pytest.mark.parametrize(("given", "kept"), [([2, 3, -1, 2], 3), ([1, 0, 1], 2), ([0], 0)])
def test_crossings_and_cycles_cost_as_few_heads_as_they_must(given, kept):
    tree = training_tree(Graph(["w"] * len(given), tree=given))
    assert is_projective_tree(tree) and np.equal(tree, given).sum() == kept


@both_parsers
def test_the_parser_in_the_model_has_learnt_the_corpus_trees_and_gives_trees_for_anything(trained, syntax):
    model, bank = trained("ud", syntax=syntax)._system, ud_bank()
    words = model.table(bank)
    assert (model.trees.heads(words) == heads_of(words, [graph.tree for graph in bank])).mean() > 0.97
    for sentence in (["?"], ["with", "and"] * 20):
        assert is_projective_tree(model.trees.heads(model.table([Graph(sentence)]))[1:] - 1)


def test_training_trees_come_from_five_parsers_that_have_not_seen_them(monkeypatch):
    class Memoriser:
        """Heads the second word by the first in a sentence that it has seen, and by the root in others."""

        def __init__(self, words, *_):
            self.seen = set(words["word"][words.nodes])
            sizes.append(len(words))

        def heads(self, words):
            return words.root + np.isin(words["word"][:-1], list(self.seen))

    sizes = []
    monkeypatch.setattr(trees, "train_graph_based", Memoriser)
    graphs = [Graph([f"a{n}", f"b{n}"], tree=[-1, 0]) for n in range(MIN_SENTENCES)]
    words = Words.of([graph.words for graph in graphs])
    trees.train_tree_parser(graphs, words, TrainSettings(syntax="graph"), None, Progress())
    assert sizes == [MIN_SENTENCES * 4 // 5] * 5 + [MIN_SENTENCES]
    assert words["head"][words.nodes].tolist() == [-1, -2] * MIN_SENTENCES


def test_a_model_file_cannot_hold_no_tree_parser_where_it_needs_one():
    with pytest.raises(ValueError, match="one tree parser"):
        TreeParser()


def conllu(tmp_path, annotate):
    """The toy sentences, with HEAD, DEPREL and DEPS from a function of the sentence and the word."""
    rows = []
    for graph in ud_bank(6, seed=3):
        for word, (form, tag) in enumerate(zip(graph.words, graph.tags, strict=True)):
            rows.append("\t".join((str(word + 1), form, "_", tag, "_", "_", *annotate(graph, word), "_")))
        rows.append("")
    (tmp_path / "in.conllu").write_text("\n".join(rows) + "\n")
    return list(graphparse.read(tmp_path / "in.conllu"))


def blank(graph, word):
    return "_", "_", "_"


def gold(graph, word):
    return str(graph.tree[word] + 1), "dep", f"{graph.tree[word] + 1}:dep"


def chain(graph, word):
    return str(word), "wrong", f"{word}:wrong"


@pytest.mark.parametrize("syntax", ["none", "graph", "transition"])
def test_the_input_annotation_reaches_neither_a_prediction_nor_the_output(trained, syntax, tmp_path):
    outputs = []
    for annotate in (blank, gold, chain):
        graphs = list(trained("ud", syntax=syntax).parse_many(conllu(tmp_path, annotate), probabilities=True))
        for name in ("out.jsonl", "out.conllu"):
            graphparse.write(graphs, tmp_path / name)
        outputs.append((tmp_path / "out.jsonl").read_text() + (tmp_path / "out.conllu").read_text())
    assert outputs[0] == outputs[1] == outputs[2]
    assert '"nsubj"' in outputs[0]


@both_parsers
def test_use_trees_takes_the_given_trees_in_place_of_the_parsers(trained, syntax, tmp_path):
    parser, bank = trained("ud", syntax=syntax), ud_bank()
    for graph in bank[:8]:
        tree = (parser._system.trees.heads(parser._system.table([graph]))[1:] - 1).tolist()
        assert parser.parse(replace(graph, tree=tree), use_trees=True) == parser.parse(graph)
    wrong = conllu(tmp_path, chain)
    for own, given in zip(parser.parse_many(wrong), parser.parse_many(wrong, use_trees=True), strict=True):
        assert own.decoding.score != given.decoding.score


def test_use_trees_copes_with_cycles_and_long_sentences_and_refuses_what_is_no_tree(trained):
    parser, words = trained("ud", syntax="graph"), ["cats", "see", "dogs"]
    assert parser.parse(Graph(words, tree=[1, 2, 0]), use_trees=True).words == words
    assert len(parser.parse(Graph(words * 100, tree=[299] * 299 + [-1]), use_trees=True).tags) == 300
    for tree, message in [
        (None, "needs a tree"),
        ([1, 3, 1], "out of range"),
        ([1, None, 1], "list of 3"),
        ([1], "list of 3"),
    ]:
        with pytest.raises(InputError, match=message):
            parser.parse(Graph(words, tree=tree), use_trees=True)
    with pytest.raises(SettingsError, match="trained with syntax"):
        trained().parse(Graph(words, tree=[1, -1, 1]), use_trees=True)
