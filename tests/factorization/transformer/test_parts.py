import itertools
from dataclasses import replace

import numpy as np
import pytest
import torch

from graphparse.factorization.inventory import Inventory
from graphparse.factorization.labelling import choose
from graphparse.factorization.transformer import clusters, encoders
from graphparse.factorization.transformer.network import Encoded
from graphparse.factorization.transformer.pruning import BEST, MOST, prune
from graphparse.factorization.transformer.subwords import MAX_PIECES, Splitter


@pytest.fixture(scope="module")
def splitter(encoder):
    return Splitter(encoders.fetch(encoder)[2])


@pytest.mark.parametrize("window", [3, 4, 9, 16])
def test_each_word_is_read_at_its_own_subwords_with_context_on_both_sides(splitter, window):
    narrow, random = Splitter(replace(splitter.vocabulary, window=window)), np.random.default_rng(window)
    sentences = [
        ["".join(random.choice(list("abcdefg"), random.integers(1, 5))) for _ in range(n)] for n in (30, 1, 7)
    ]
    pieces = narrow.pieces(sentences)
    split = [narrow.split(word) for words in sentences for word in words]
    assert pieces.ids.shape[1] == window
    assert pieces.ids.ravel()[pieces.ends].T.tolist() == [[ids[0], ids[-1]] for ids in split]
    column = pieces.ends[:, 4:26] % window - 1
    assert min(column.min(), narrow.room - 1 - column.max()) >= narrow.room // 4


def test_odd_words_have_subwords(splitter):
    assert splitter.split("\ufffd") == [splitter.vocabulary.unknown]
    assert splitter.split("\ud800") == [splitter.vocabulary.unknown]
    assert len(splitter.split("ab" * 40)) == MAX_PIECES
    assert splitter.closing[0] not in splitter.split("[SEP]")


def test_labelling_equals_brute_force():
    inventory = Inventory(("N", "N/N", r"(S\NP)/NP"), (("1",), ("2",), ("1", "2")))
    random, predicate = np.random.default_rng(0), np.array([0, 0, 1])
    for _ in range(20):
        categories, labels = np.log(random.dirichlet(np.ones(3), (2, 3)))
        best = max(
            (categories[range(3), c].sum() + labels[range(3), chosen].sum(), c, chosen)
            for c, chosen in itertools.product(itertools.product(range(3), repeat=3), repeat=2)
            if all((1, 2, 2)[label] <= c[p] for label, p in zip(chosen, predicate, strict=True))
        )
        found = choose(inventory, categories, labels, predicate)
        assert (tuple(found.categories), tuple(found.labels)) == best[1:]


def test_pruning_bounds_every_chain_even_when_one_word_attracts_all():
    logits = torch.rand(1, 100, 100, generator=torch.Generator().manual_seed(0))
    logits[0, :, 5] += 9
    kept = prune(Encoded(np.array([0, 100]), torch.zeros(100, 1), logits))[0]
    assert kept[:, 5].sum() == max(kept.sum(0).max(), kept.sum(1).max()) == MOST
    assert kept.sum() <= 2 * BEST * 100


def test_clusters_follow_the_embeddings(splitter, monkeypatch):
    monkeypatch.setattr(clusters, "BROAD", 2)
    embeddings = np.random.default_rng(0).normal(size=(splitter.tokenizer.get_vocab_size(), 8))
    nouns = ["cats", "dogs", "owls", "mice"]
    embeddings[[splitter.split(noun)[0] for noun in nouns]] += 100
    found = clusters.cluster_words(splitter, embeddings)
    assert [word for word, (_, broad) in found.items() if broad == found["cats"][1]] == nouns
