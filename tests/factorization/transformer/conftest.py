"""A tiny encoder with random weights, and a toy treebank that it can learn in seconds."""

import itertools
import string
from importlib.util import find_spec

import pytest

import graphparse
from graphparse.graph import Arc, Graph

NOUNS, VERBS = ("cats", "dogs", "owls", "mice"), ("chase", "fear")
WINDOW = 16

collect_ignore_glob = [] if find_spec("torch") and find_spec("transformers") else ["test_*.py"]


@pytest.fixture(scope="session")
def quick_learning():
    """The toy treebank is two batches, which at the real rate would take hundreds of epochs."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("graphparse.factorization.transformer.network.SCORER_RATE", 0.02)
        yield


@pytest.fixture(scope="session")
def encoder(tmp_path_factory, quick_learning):
    """A folder like those of the hub. Words outside the treebank fall into letters."""
    import torch
    from tokenizers import Tokenizer, decoders, models, normalizers, pre_tokenizers, processors
    from transformers import BertConfig, BertModel, PreTrainedTokenizerFast

    letters = [prefix + letter for prefix in ("", "##") for letter in string.ascii_lowercase]
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", ".", "old", "sleep", *NOUNS, *VERBS, *letters]
    numbers = {piece: number for number, piece in enumerate(pieces)}
    tokenizer = Tokenizer(models.WordPiece(numbers, unk_token="[UNK]"))
    tokenizer.normalizer, tokenizer.pre_tokenizer = normalizers.BertNormalizer(), pre_tokenizers.Whitespace()
    tokenizer.post_processor, tokenizer.decoder = (
        processors.BertProcessing(("[SEP]", 3), ("[CLS]", 2)),
        decoders.WordPiece(),
    )
    marks = {f"{name.lower()}_token": f"[{name}]" for name in ("PAD", "UNK", "CLS", "SEP")}
    folder = tmp_path_factory.mktemp("encoder")
    PreTrainedTokenizerFast(tokenizer_object=tokenizer, **marks).save_pretrained(folder)
    torch.set_num_threads(1)
    torch.manual_seed(0)
    sizes = {"hidden_size": 32, "intermediate_size": 32, "num_hidden_layers": 2, "num_attention_heads": 2}
    BertModel(
        BertConfig(vocab_size=len(pieces), max_position_embeddings=WINDOW + 2, **sizes)
    ).save_pretrained(folder)
    return str(folder)


@pytest.fixture(scope="session")
def treebank():
    graphs = []
    for subject, verb, thing in itertools.product(NOUNS, VERBS, NOUNS):
        words, tags = ["old", subject, verb, thing, "."], ["JJ", "NNS", "VBP", "NNS", "."]
        categories = ["N/N", "N", r"(S[dcl]\NP)/NP", "N", "."]
        graphs.append(Graph(words, tags, categories, [Arc(0, 1, "1"), Arc(2, 1, "1"), Arc(2, 3, "2")]))
        graphs.append(Graph(words[1:], tags[1:], categories[1:], [Arc(1, 0, "1"), Arc(1, 2, "2")]))
    for subject in NOUNS * 4:
        graphs.append(
            Graph([subject, "sleep", "."], ["NNS", "VBP", "."], ["N", r"S[dcl]\NP", "."], [Arc(1, 0, "1")])
        )
    return graphs


@pytest.fixture(scope="session")
def parser(encoder, treebank):
    return graphparse.train(treebank, encoder=encoder, epochs=25)
