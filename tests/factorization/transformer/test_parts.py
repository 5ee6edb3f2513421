from dataclasses import replace

import numpy as np
import pytest

from graphparse.factorization.transformer import encoders, lexicon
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


def test_clusters_follow_the_embeddings(splitter, monkeypatch):
    monkeypatch.setattr(lexicon, "BROAD", 2)
    embeddings = np.random.default_rng(0).normal(size=(splitter.tokenizer.get_vocab_size(), 8))
    nouns = ["cats", "dogs", "owls", "mice"]
    embeddings[[splitter.split(noun)[0] for noun in nouns]] += 100
    found = lexicon.cluster_words(splitter, embeddings)
    assert [word for word, (_, broad) in found.items() if broad == found["cats"][1]] == nouns


def test_a_words_vector_is_the_mean_of_its_subwords(splitter):
    embeddings = np.random.default_rng(0).normal(size=(splitter.tokenizer.get_vocab_size(), 4))
    whole, (first, second) = splitter.split("owls")[0], splitter.split("xy")
    expected = [embeddings[whole], (embeddings[first] + embeddings[second]) / 2]
    assert lexicon.embed_words(splitter, embeddings, ["owls", "xy"]) == pytest.approx(np.array(expected))
