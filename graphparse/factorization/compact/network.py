"""The compact network in torch, as it is trained."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, groupby

import numpy as np
import torch
from torch import Tensor, nn

from graphparse.factorization.compact.spelling import UNKNOWN, Speller
from graphparse.factorization.neural.examples import Example
from graphparse.factorization.neural.hardware import hardware
from graphparse.factorization.neural.heads import Heads
from graphparse.factorization.neural.optimiser import WEIGHT_DECAY, Method, Muon, Optimiser, adam, sparse_adam
from graphparse.factorization.neural.shape import Shape

TABLE_RATE, MATRIX_RATE, RATE = 6e-3, 4e-3, 3e-3
TAGGED = 0.1  # the share of training sentences that come with their tags, so that given tags are heeded


@dataclass(frozen=True)
class Plan:
    """The encoder's sizes, and how hard it is trained."""

    batch: int  # words
    forgetting: float  # the share of words that are read by their spelling alone
    factor_share: float
    width: int
    hidden: int
    layers: int
    decay: float = WEIGHT_DECAY


class Network(Heads):
    def __init__(self, speller: Speller, plan: Plan, shape: Shape):
        super().__init__(2 * plan.hidden, shape)
        self.speller, self.plan, self.factor_share = speller, plan, plan.factor_share
        self.table = nn.Parameter(torch.randn(speller.size, plan.width) * 0.05)
        self.layers = nn.ModuleList(
            nn.LSTM(
                2 * plan.hidden if layer else plan.width, plan.hidden, batch_first=True, bidirectional=True
            )
            for layer in range(plan.layers)
        )

    def word_vectors(self, sentences: Sequence[Sequence[str]], tags: Sequence[np.ndarray] = ()) -> Tensor:
        """The sum of the layers. Each run of sentences of one length is a block, so nothing is padded."""
        rows = self.speller.rows(sentences, np.concatenate([each[1:] for each in tags]) if tags else -1)
        if self.training:
            lengths = [len(words) for words in sentences]
            rows[np.repeat(torch.rand(len(lengths)).numpy() >= TAGGED, lengths), -1] = (
                self.speller.first_tag - 1
            )
            rows[torch.rand(len(rows)).numpy() < self.plan.forgetting, 0] = UNKNOWN
        used, places = (
            torch.as_tensor(array, device=self.table.device).long()
            for array in np.unique(rows, return_inverse=True)
        )
        vectors = nn.functional.embedding(used, self.table, sparse=True)
        embedded = nn.functional.embedding_bag(places.view(rows.shape), vectors, mode="sum")
        runs = [(len(list(run)), length) for length, run in groupby(map(len, sentences))]
        blocks = embedded.to(next(self.layers.parameters()).dtype).split(
            [count * length for count, length in runs]
        )
        return torch.cat(
            [self._recur(block.unflatten(0, run)) for block, run in zip(blocks, runs, strict=True)]
        ).float()

    def _recur(self, block: Tensor) -> Tensor:
        total = self.layers[0](self.dropout(block))[0]
        for layer in self.layers[1:]:
            total = total + layer(self.dropout(total))[0]
        return total.flatten(0, 1)

    def steps(self, examples: Sequence[Example], random: np.random.Generator) -> Iterator[list[list[int]]]:
        """A batch has sentences of about one length, which differ from the rest, so a step has three.

        A GPU takes the three as one, since it spends its time on the calls and not on the padding.
        """
        lengths = np.array([len(example.words) for example in examples])
        order = np.argsort(lengths, kind="stable")
        batches = np.split(order, np.flatnonzero(np.diff(np.cumsum(lengths[order]) // self.plan.batch)) + 1)
        shuffled = [batches[at].tolist() for at in random.permutation(len(batches))]
        steps = (shuffled[start : start + 3] for start in range(0, len(shuffled), 3))
        return ([list(chain(*step))] for step in steps) if self.table.is_cuda else steps

    def optimiser(self) -> Optimiser:
        dense = {name: weight for name, weight in self.named_parameters() if name != "table"}
        hidden = [name for name in dense if ".weight_" in name or name.endswith(".0.weight")]
        matrices = [dense.pop(name) for name in hidden]
        groups: list[tuple[list[nn.Parameter], Method, float]] = [
            ([self.table], sparse_adam, TABLE_RATE),
            (matrices, partial(Muon, decay=self.plan.decay), MATRIX_RATE),
            ([*dense.values()], partial(adam, decay=self.plan.decay), RATE),
        ]
        optimiser = Optimiser(groups, 3 * self.plan.batch)
        device, precision = hardware()
        if device.type == "cpu":  # torch cannot lay out bfloat16 weights as cuDNN wants them
            self.layers.to(precision)
        return optimiser
