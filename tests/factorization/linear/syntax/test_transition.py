import random
from dataclasses import replace

import numpy as np
import pytest

from graphparse.factorization.linear.syntax.transition import TransitionParser, train_transition
from graphparse.factorization.linear.syntax.trees import heads_of
from graphparse.learning.words import Words
from graphparse.models import storage


def random_tree(length, tops, chance):
    heads = [-1] * length

    def attach(start, stop, head, whole=False):
        while start < stop:
            end = stop if whole else chance.randint(start + 1, stop)
            heads[word := chance.randrange(start, end)] = head
            attach(start, word, word)
            attach(word + 1, end, word)
            start = end

    attach(0, length, -1, whole=tops == "one")
    return heads


def treebank(seed, tops, lengths=(*range(1, 10),) * 3):
    chance = random.Random(seed)
    words = Words.of([[f"w{chance.random()}" for _ in range(length)] for length in lengths])
    for column in ("tag", "coarse", "supertag"):
        words[column] = [chance.randrange(500) for _ in words.nodes]
    return words, heads_of(words, [random_tree(length, tops, chance) for length in lengths])


@pytest.fixture(scope="module")
def parser():
    return train_transition(*treebank(0, "one"), 4, np.random.default_rng(0))


@pytest.mark.parametrize("tops", ["one", "several"])
def test_any_projective_trees_can_be_learnt(tops):
    words, heads = treebank(1, tops)
    trained = train_transition(words, heads, 4, np.random.default_rng(0))
    assert trained.one_top == (tops == "one")
    assert trained.heads(words).tolist() == heads.tolist()


@pytest.mark.parametrize("beam", [1, 8])
def test_unseen_words_get_a_projective_tree_with_one_top(parser, beam):
    words, _ = treebank(2, "one", [0, 1, 2, 3, 0, 17, 40, 250])
    heads = replace(parser, beam=beam).heads(words)
    assert (heads[words.starts[:-1]] == -1).all()
    assert (words.root[heads[words.nodes]] == words.root[words.nodes]).all()
    assert (heads == words.root).sum() == 6
    for node in words.nodes:
        head = heads[node]
        for between in {node, *range(min(node, head) + 1, max(node, head))}:
            ancestors = [between]
            while ancestors[-1] != -1 and len(ancestors) < 300:
                ancestors.append(heads[ancestors[-1]])
            assert head in ancestors and ancestors[-1] == -1


def test_a_saved_parser_is_the_same(parser, tmp_path):
    storage.save(tmp_path / "model", "tree", {}, parser)
    words, _ = treebank(3, "one")
    loaded = storage.load(tmp_path / "model", lambda _: TransitionParser)[1]
    assert loaded.heads(words).tolist() == parser.heads(words).tolist()


def test_a_template_may_not_take_a_count_for_a_word(parser):
    with pytest.raises(ValueError, match="don't fit"):
        replace(parser, model=replace(parser.model, templates=("distance.word",)))
