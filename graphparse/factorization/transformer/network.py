"""A pretrained encoder under the scorers of parts and labels."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import torch
from torch import Tensor

from graphparse.factorization.neural.examples import Example
from graphparse.factorization.neural.hardware import hardware
from graphparse.factorization.neural.heads import Heads
from graphparse.factorization.neural.layers import rows
from graphparse.factorization.neural.optimiser import Optimiser, adam
from graphparse.factorization.neural.shape import Shape
from graphparse.factorization.transformer import encoders
from graphparse.factorization.transformer.subwords import Splitter

# A large corpus takes larger steps, and its factors need only some. Each row is by the words that it has.
SIZES, STEP_PIECES, FACTOR_SHARE = (1e5, 8e5), (600, 1400), (1.0, 0.5)
ENCODER_RATE, SCORER_RATE = 1e-4, 1e-3


class Network(Heads):
    def __init__(self, encoder: Any, splitter: Splitter, shape: Shape, words: int = 1):
        """`words` is the size of the corpus, if the network is to be trained."""
        super().__init__(encoder.config.hidden_size, shape)
        self.encoder, self.splitter = encoder, splitter
        self.step_pieces = round(np.interp(words, SIZES, STEP_PIECES))
        self.factor_share = float(np.interp(words, SIZES, FACTOR_SHARE))

    def word_vectors(self, sentences: Sequence[Sequence[str]], tags: Sequence[np.ndarray] = ()) -> Tensor:
        """The mean of a word's first and last subword."""
        pieces = self.splitter.pieces(sentences)
        ids, present = (torch.as_tensor(array, device=self.root.device).long() for array in pieces[:2])
        states = self.encoder(input_ids=ids, attention_mask=present).last_hidden_state.flatten(0, 1)
        return (rows(states, pieces.ends[0]).float() + rows(states, pieces.ends[1]).float()) / 2

    def steps(self, examples: Sequence[Example], random: np.random.Generator) -> Iterator[list[list[int]]]:
        batches = list(self.splitter.batches([example.words for example in examples], self.step_pieces))
        return ([batches[at]] for at in random.permutation(len(batches)))

    def optimiser(self) -> Optimiser:
        encoders.prepare_for_training(self.encoder)
        scorers = [weight for name, weight in self.named_parameters() if not name.startswith("encoder.")]
        tuned = [weight for weight in self.encoder.parameters() if weight.requires_grad]
        optimiser = Optimiser([(tuned, adam, ENCODER_RATE), (scorers, adam, SCORER_RATE)], self.step_pieces)
        self.encoder.to(hardware()[1])
        return optimiser
