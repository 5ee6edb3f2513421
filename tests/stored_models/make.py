"""Add the missing models of the current format, with their parses: `python -m tests.stored_models.make`.

A model that has been released is never made again, since its purpose is to be old.
"""

import tempfile
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from unittest.mock import patch

import graphparse
from graphparse.models.storage import FORMAT
from graphparse.settings import GRAMMAR_BASED
from tests.toy import NOUNS, VERBS, ccg_bank, ud_bank
from tests.toy_derivations import TOY, toy_graph

FOLDER = Path(__file__).parent / f"format_{FORMAT}"
UNSEEN = [["yaks", "chase", "the", "Gnus", "with", "ropes", "."], ["猫"]]


def train_neural(bank):
    import torch
    from tokenizers import Tokenizer, models, pre_tokenizers, processors
    from transformers import BertConfig, BertModel, PreTrainedTokenizerFast

    from graphparse.factorization.neural import fitting
    from graphparse.factorization.transformer import network

    marks = {f"{name.lower()}_token": f"[{name}]" for name in ("PAD", "UNK", "CLS", "SEP")}
    pieces = dict.fromkeys([*marks.values(), *NOUNS, *VERBS, "with", "and"])
    tokenizer = Tokenizer(models.WordPiece({piece: n for n, piece in enumerate(pieces)}, unk_token="[UNK]"))
    tokenizer.pre_tokenizer = pre_tokenizers.Whitespace()
    tokenizer.post_processor = processors.BertProcessing(("[SEP]", 3), ("[CLS]", 2))
    sizes = {"hidden_size": 32, "intermediate_size": 16, "num_hidden_layers": 1, "num_attention_heads": 2}
    narrow = partial(fitting.Shape, arc_width=24, pair_width=16, chain_width=8, frame_width=8)
    torch.manual_seed(0)
    with (
        tempfile.TemporaryDirectory() as folder,
        patch.object(fitting, "Shape", narrow),
        patch.object(network, "SCORER_RATE", 0.02),
    ):
        PreTrainedTokenizerFast(tokenizer_object=tokenizer, **marks).save_pretrained(folder)
        BertModel(BertConfig(vocab_size=len(pieces), max_position_embeddings=18, **sizes)).save_pretrained(
            folder
        )
        parser = graphparse.train(bank, encoder=folder, epochs=150)
    parser._card["settings"]["encoder"] = "random"
    return parser


@contextmanager
def small_compact_network():
    from graphparse.factorization.compact import network, training

    rates = patch.multiple(network, TABLE_RATE=0.05, MATRIX_RATE=0.03, RATE=0.02)
    with rates, patch.object(training, "WIDTH", 16):
        yield


def train_compact(bank):
    with small_compact_network():
        return graphparse.train(bank, scorer="compact", epochs=20)


def main():
    derived = [toy_graph(line) for line in TOY.strip().splitlines()]
    plans = {
        "factorization": (derived, graphparse.train),
        "factorization-graph": (ud_bank(8), partial(graphparse.train, syntax="graph", order=3)),
        "factorization-transition": (ud_bank(8), partial(graphparse.train, syntax="transition", order=1)),
        "compact": (ccg_bank(60), train_compact),
        "neural": ([graph for graph in ccg_bank(40) if len(graph.words) in (3, 6)], train_neural),
        **{system: (derived, partial(graphparse.train, system=system)) for system in GRAMMAR_BASED},
    }
    FOLDER.mkdir(exist_ok=True)
    for name, (bank, train) in plans.items():
        if not (path := FOLDER / f"{name}.model").exists():
            train(bank).save(path)
            # An encoder's arithmetic differs between processors, which could tip a sentence it is unsure of.
            sentences = [graph.words for graph in bank[:8]] + UNSEEN * (name != "neural")
            options = {"probabilities": name.startswith(("factorization", "compact", "neural"))}
            graphparse.write(
                graphparse.load(path).parse_many(sentences, **options), path.with_suffix(".jsonl")
            )


if __name__ == "__main__":
    main()
