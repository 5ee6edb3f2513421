"""Pretrained encoders: fetching one by name, and rebuilding one from a model file."""

import json
import operator
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import torch
import transformers
from torch import nn

from graphparse.errors import InputError
from graphparse.factorization.neural.dropout import Dropout
from graphparse.factorization.transformer.subwords import Vocabulary

MAX_WINDOW = 512
KEPT_LAYERS = 5 / 6  # the highest layers serve the pretraining task more than they serve syntax
FROZEN_LAYERS = 0.3  # the share of the kept layers, from the bottom, that training leaves alone


def fetch(name: str) -> tuple[nn.Module, dict[str, Any], Vocabulary]:
    """Load a folder or a model of the Hugging Face hub: the encoder, its configuration and its tokenizer."""
    try:
        with _quiet():
            config = transformers.AutoConfig.from_pretrained(name, trust_remote_code=False)
            if config.is_encoder_decoder:
                raise ValueError("it is an encoder-decoder model")
            _drop_top_layers(config)
            tokenizer = transformers.AutoTokenizer.from_pretrained(name, trust_remote_code=False)
            encoder = transformers.AutoModel.from_pretrained(
                name, config=config, trust_remote_code=False, dtype=torch.float32, attn_implementation="eager"
            )
        # Some encoders keep their first two positions for padding. One with no limit says -1, or nothing.
        limit = getattr(config, "max_position_embeddings", -1)
        positions = limit - 2 if limit > 0 else MAX_WINDOW
        vocabulary = Vocabulary(
            tokenizer.backend_tokenizer.to_str(),
            tokenizer.unk_token_id or 0,
            tokenizer.pad_token_id or 0,
            min(MAX_WINDOW, positions, tokenizer.model_max_length),
        )
        described = json.loads(config.to_json_string(use_diff=False))
        described = {key: value for key, value in described.items() if _is_portable(key)}
        _rehearse(encoder, described)
    except Exception as error:  # the hub, its client and the weight readers share no base class
        cause = " ".join(str(error).split())
        raise InputError(f"cannot load this encoder: {cause}", name) from error
    return encoder, described, vocabulary


def _drop_top_layers(config: Any) -> None:
    """Settings that have an entry for each layer are cut with them."""
    depth = config.num_hidden_layers
    kept = config.num_hidden_layers = round(depth * KEPT_LAYERS)
    for name, value in list(vars(config).items()):
        if isinstance(value, list | tuple) and len(value) == depth and name != "architectures":
            setattr(config, name, value[:kept])


def _rehearse(encoder: Any, config: dict[str, Any]) -> None:
    """Fail now, and not after training, if it cannot read subwords alone or be built again from a file."""
    ids = torch.zeros((2, 3), dtype=torch.int64)
    with torch.no_grad(), _quiet():
        states = encoder(input_ids=ids, attention_mask=ids + 1).last_hidden_state
    with torch.device("meta"):
        rebuilt = build(config)
    shapes = ({name: weight.shape for name, weight in each.named_parameters()} for each in (encoder, rebuilt))
    if states.shape != (*ids.shape, encoder.config.hidden_size) or operator.ne(*shapes):
        raise ValueError("it does not give one vector for each subword, or cannot be built from its settings")


def build(config: dict[str, Any]) -> nn.Module:
    """An encoder whose weights are still to be loaded. Only the library's own classes can be named."""
    known = transformers.AutoConfig.for_model(**{k: v for k, v in config.items() if _is_portable(k)})
    with _quiet():
        return transformers.AutoModel.from_config(
            known, trust_remote_code=False, dtype=torch.float32, attn_implementation="eager"
        )


def prepare_for_training(encoder: Any) -> None:
    """Freeze the embeddings and the lowest layers, which saves their share of the backward pass."""
    for module in list(encoder.modules()):
        for name, part in module.named_children():
            if type(part) is nn.Dropout:
                setattr(module, name, Dropout(part.p))
    depth = encoder.config.num_hidden_layers
    encoder.get_input_embeddings().requires_grad_(False)
    stacks = [part for part in encoder.modules() if isinstance(part, nn.ModuleList) and len(part) == depth]
    if stacks:
        encoder.requires_grad_(False)
        stacks[0][int(depth * FROZEN_LAYERS) :].requires_grad_(True)


def _is_portable(key: str) -> bool:
    """Whether an entry of a configuration describes the network, rather than a path or code to fetch."""
    return not key.startswith("_") and key != "auto_map" and not key.endswith("_implementation")


@contextmanager
def _quiet() -> Iterator[None]:
    """Keep out of logs the library's bars, and its list of the weights that we leave unused on purpose."""
    logging = transformers.logging
    level, bars = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity_error()
    if bars and not sys.stderr.isatty():
        logging.disable_progress_bar()
    try:
        yield
    finally:
        logging.set_verbosity(level)
        if bars:
            logging.enable_progress_bar()
