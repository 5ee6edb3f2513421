import random
from dataclasses import replace

import numpy as np
import pytest

from graphparse.factorization.inventory import Inventory
from graphparse.graph import Graph
from graphparse.learning.folds import MIN_SENTENCES
from graphparse.learning.words import NOTHING, Words
from graphparse.tagging.lexicon import Lexicon
from graphparse.tagging.supertagger import _events, jackknife_supertags, train_supertagger
from graphparse.tagging.tagger import COARSE_TAGS, names_of, train_tagger
from tests.toy import ccg_bank


def train(graphs, extra=()):
    return train_tagger(graphs, extra, 2, np.random.default_rng(0))


def tags_of(tagger, sentence):
    tagger.read([graph := Graph(sentence.split())])
    return graph.tags


@pytest.fixture(scope="module")
def tagger():
    return train(ccg_bank())[0]


@pytest.fixture(scope="module")
def patternless():
    """Words that each occur once, with random tags: only a model that has seen one can tag it."""
    chance = random.Random(0)
    return [Graph([f"{chance.getrandbits(32):x}"], [chance.choice("AB")]) for _ in range(MIN_SENTENCES)]


def test_context_settles_ambiguous_and_unknown_words(tagger):
    assert tags_of(tagger, "fish fish fish and traps hunt") == ["NN", "VB", "NN", "CC", "VB", "NN"]
    assert tags_of(tagger, "yaks see gnus with ropes") == ["NN", "VB", "NN", "IN", "NN"]


def test_given_tags_are_used_and_only_the_unknown_ones_are_predicted(tagger):
    graphs = [Graph(["cats", "see", "dogs"], ["IN", "??", "CC"]), Graph(["cats", "see"])]
    words = tagger.read(graphs)
    assert names_of(tagger.tags, words["tag"][words.nodes]) == ["IN", "VB", "CC", "NN", "VB"]
    assert [graph.tags for graph in graphs] == [["IN", "??", "CC"], ["NN", "VB"]]


def test_extra_text_teaches_the_tagger_alone():
    bank = ccg_bank(6)
    tagger, words = train(bank, [Graph(["oh", "!"], ["UH", "."]), Graph(["untagged"])])
    assert tags_of(tagger, "oh !") == ["UH", "."]
    assert len(words) == len(bank)


def test_a_corpus_with_no_tags_gives_none():
    assert tags_of(train([Graph(graph.words) for graph in ccg_bank(3)])[0], "cats see dogs") is None


def test_any_number_of_tags_fits_the_coarse_ones():
    names = [f"{first}{second}" for first in "abcdef" for second in "ghijkl"]
    tagger, _ = train([Graph([name], [name.upper()]) for name in names])
    assert [tags_of(tagger, name) for name in names] == [[name.upper()] for name in names]
    assert set(tagger.coarse) == set(range(COARSE_TAGS))
    with pytest.raises(ValueError, match="does not fit"):
        replace(tagger, coarse=tagger.coarse + 1)


def test_later_stages_train_on_tags_from_a_tagger_that_has_not_seen_them(patternless):
    tagger, words = train(patternless)
    gold = np.array([tagger.index[graph.tags[0]] for graph in patternless])
    assert (words["tag"][words.nodes] == gold).mean() < 0.65
    assert (tagger.predict(words) == gold).mean() > 0.95


def test_and_so_it_is_with_supertags(patternless):
    words = Words.of([graph.words for graph in patternless])
    gold, right = np.array([graph.tags == ["A"] for graph in patternless], np.int32), []
    for partial, held_out in jackknife_supertags(words, ("B", "A"), gold, 2, np.random.default_rng(0)):
        partial.apply(words)
        hits = words["supertag"][words.nodes] == gold
        assert np.delete(hits, held_out).mean() > 0.95
        right += hits[held_out].tolist()
    assert len(right) == len(gold) and np.mean(right) < 0.65


def test_the_lexicon_groups_frequent_words_by_their_usual_tags():
    seen = {"run": "NNVV", "walk": "VVNNN", "cat": "N" * 20 + "V", "dog": "NNNN", "yak": "NNN"}
    words = Words.of([[word for word, tags in seen.items() for _ in tags]])
    tags = np.array(["NV".index(tag) for tag in "".join(seen.values())])
    asked = Words.of([["Run", "walk", "cat", "dog", "yak", "gnu", "emu"]])
    Lexicon.of(words, tags, {"gnu": (7, 2), "cat": (0, 0)}).apply(asked)
    run, walk, cat, dog, *rare = asked["usual"][asked.nodes]
    assert run == walk != cat == dog and run and cat and rare == [0, 0, 0]
    assert asked["cluster"][asked.nodes].tolist() == [0, 0, 1, 0, 0, 8, 0]
    assert asked["family"][asked.nodes].tolist() == [0, 0, 1, 0, 0, 3, 0]


def test_the_supertagger_hesitates_only_over_the_ambiguous_word(tagger):
    bank = ccg_bank(60, noisy=True)
    inventory, words = Inventory.of(bank), tagger.read(bank)
    gold = inventory.gold_categories(bank)
    supertagger = train_supertagger(words, inventory.categories, gold, np.random.default_rng(0))
    supertagger.apply(words)
    every = np.exp(supertagger.scores(words)[words.nodes])
    assert every.sum(axis=1) == pytest.approx(1, abs=1e-5)
    assert np.array_equal(every.argmax(axis=1), words["supertag"][words.nodes])
    kept = every >= 0.05 * every.max(axis=1, keepdims=True)
    assert kept[np.arange(len(gold)), gold].all()
    forms = np.array([word for graph in bank for word in graph.words])
    assert set(forms[kept.sum(axis=1) > 1]) == {"with"}


@pytest.mark.parametrize("seed", range(5))
def test_the_pivots_round_each_word_equal_a_scan(seed):
    chance = np.random.default_rng(seed)
    words = Words.of([["w"] * length for length in (1, 9, 0, 20)])
    pivots = chance.choice(3, COARSE_TAGS, p=(0.6, 0.3, 0.1)).astype(np.int32)
    words["coarse"] = chance.integers(0, COARSE_TAGS, len(words.nodes))
    events = _events(words, pivots)
    for row in events.values.tolist():
        found = dict(zip(events.fields, row, strict=True))
        w, mates = found["w"], [n for n in words.nodes if words.root[n] == words.root[found["w"]]]
        marked, verbs = ([n for n in mates if pivots[words["coarse"][n]] >= least] for least in (1, 2))
        assert [found["last"], found["governor"]] == [
            max((n for n in some if n < w), default=NOTHING) for some in (marked, verbs)
        ]
        assert [found["next"], found["after"]] == [*(n for n in marked if n > w), NOTHING, NOTHING][:2]
        assert found["verb"] == min((n for n in verbs if n > w), default=NOTHING)
