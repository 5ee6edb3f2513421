"""The network: an encoder, and over its word vectors a scorer for each kind of part and of label."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from graphparse.decoding.problem import AC, PC, Problem
from graphparse.factorization.labelling import IMPOSSIBLE
from graphparse.factorization.transformer.subwords import Pieces
from treeconv.dense import sibling_triples

DISTANCES = (1, 2, 3, 4, 5, 6, 8, 11, 15, 21, 31)  # where each bucket starts
MAX_ODDS = 20.0


@dataclass(frozen=True)
class Shape:
    """The sizes of the scorers."""

    tags: int
    categories: int
    labels: int
    tops: bool  # whether the virtual root has arguments
    order: int
    arc_width: int = 384
    pair_width: int = 192
    chain_width: int = 64
    dropout: float = 0.15


class Encoded(NamedTuple):
    """A batch, with its nodes numbered as in a `Problem`."""

    starts: np.ndarray
    vectors: Tensor  # [nodes, width]
    logits: Tensor  # [sentences, predicate, argument], with index 0 the root: each arc's log odds

    def places(self, predicate: np.ndarray, argument: np.ndarray) -> tuple[np.ndarray, ...]:
        """Where the given arcs are in `logits`."""
        sentence = np.searchsorted(self.starts, predicate, side="right") - 1
        return sentence, predicate - self.starts[sentence], argument - self.starts[sentence]


@dataclass(frozen=True)
class Balance:
    """How the factors' scores join the pruner's. Training uses the defaults, and dev picks the rest.

    The factors learn beside a pruner that has seen the answers, so they are too bold on new text.
    """

    share: float = 1.0  # the weight of the factors' own scores
    penalty: float = 0.0  # taken from each arc's log odds

    def mix(self, encoded: Encoded, problem: Problem, own: list[Tensor]) -> list[Tensor]:
        """The fields of `Parts`, given those from `Network.score`."""
        odds = encoded.logits.detach()[encoded.places(problem.predicate, problem.argument)]
        odds = odds.clamp(-MAX_ODDS, MAX_ODDS) - self.penalty
        yielded = torch.cat((odds, odds.new_zeros(1)))[torch.as_tensor(problem.edge_arcs).long()]
        arcs, windows, edges, siblings = (self.share * scores for scores in own)
        return [odds + arcs, windows, nn.functional.pad(yielded / 2, (0, 1)) + edges, siblings]


class Network(nn.Module):
    def __init__(self, encoder: Any, shape: Shape):
        super().__init__()
        width = encoder.config.hidden_size
        self.encoder, self.shape = encoder, shape
        self.root = nn.Parameter(torch.randn(1, width) * 0.3)
        self.dropout = nn.Dropout(shape.dropout)
        self.tags = nn.Linear(width, max(shape.tags, 1))
        self.categories = nn.Sequential(
            _projection(width, shape.arc_width, shape.dropout),
            nn.Linear(shape.arc_width, max(shape.categories, 1)),
        )
        self.pruner = _Biaffine(width, shape.arc_width, shape.dropout)
        self.labels = _Pairs(width, shape.pair_width, max(shape.labels, 1), shape.dropout)
        self.arcs = _Pairs(width, shape.chain_width, 2, shape.dropout)
        self.edges = _Pairs(width, shape.pair_width, 3, shape.dropout)
        self.windows = nn.ModuleList(_Tuples(width, shape.chain_width, shape.order + 1) for _ in (PC, AC))
        self.siblings = _Tuples(width, shape.chain_width, 3)

    def forward(self, pieces: Pieces) -> Encoded:
        device = self.root.device
        ids, present = (torch.as_tensor(array, device=device) for array in pieces[:2])
        states = self.encoder(input_ids=ids, attention_mask=present).last_hidden_state.flatten(0, 1)
        words = (_rows(states, pieces.ends[0]).float() + _rows(states, pieces.ends[1]).float()) / 2
        starts = np.concatenate(([0], np.cumsum(pieces.lengths + 1)))
        source = np.insert(np.arange(1, len(words) + 1), np.cumsum(pieces.lengths) - pieces.lengths, 0)
        vectors = self.dropout(_rows(torch.cat((self.root, words)), source))

        position = np.arange(pieces.lengths.max() + 1)
        inside = position <= pieces.lengths[:, None]
        logits = self.pruner(vectors, (starts[:-1, None] + position) * inside)
        heads = inside & ((position > 0) | self.shape.tops)
        possible = heads[:, :, None] & (inside & (position > 0))[:, None] & (position[:, None] != position)
        return Encoded(starts, vectors, logits.where(torch.as_tensor(possible, device=device), IMPOSSIBLE))

    def score(self, encoded: Encoded, problem: Problem) -> list[Tensor]:
        """What each factor has to add to the pruner's opinion, as the fields of `Parts`."""
        vectors, edges = encoded.vectors, problem.edges
        head, sibling, dependent = sibling_triples(edges)
        return [
            self.arcs(vectors, problem.predicate, problem.argument).T,
            torch.cat([self._score_windows(vectors, problem, side) for side in (PC, AC)]),
            self.edges(vectors, edges.head, edges.dependent),
            self.siblings(vectors, [head, np.where(sibling == head, -1, sibling), dependent]),
        ]

    def _score_windows(self, vectors: Tensor, problem: Problem, side: int) -> Tensor:
        owners, choices = problem.window_nodes(side)
        if self.shape.order == 1:
            return vectors.new_zeros(len(owners))
        return self.windows[side](vectors, [owners.astype(np.int64), *choices.astype(np.int64)])


class _Biaffine(nn.Module):
    """Scores all pairs of each sentence (Dozat and Manning 2018), with a term for their distance."""

    def __init__(self, width: int, hidden: int, dropout: float):
        super().__init__()
        self.ends = _projection(width, 2 * hidden, dropout)
        self.form = nn.Linear(hidden, hidden + 2 * len(DISTANCES) + 1)
        nn.init.zeros_(self.form.weight)
        nn.init.zeros_(self.form.bias)

    def forward(self, vectors: Tensor, nodes: np.ndarray) -> Tensor:
        predicates, arguments = (
            _rows(self.ends(vectors), nodes.ravel()).unflatten(0, nodes.shape).chunk(2, -1)
        )
        hidden = arguments.shape[-1]
        queries = self.form(predicates)
        position = np.arange(nodes.shape[1])
        distance = position - position[:, None]
        buckets = torch.as_tensor(_bucket(distance), device=vectors.device).expand(len(nodes), -1, -1)
        # Arcs are rare, and rarer with distance. Starting from that spares the encoder a first shock.
        prior = torch.as_tensor(-1 - 1.5 * np.log(np.abs(distance).clip(1, 30))).to(vectors)
        content = queries[..., :hidden] @ arguments.mT / hidden**0.25
        return content + queries[..., hidden:].gather(2, buckets) + prior


class _Pairs(nn.Module):
    """Scores the listed pairs, for each of several outcomes, by a biaffine form of low rank."""

    def __init__(self, width: int, hidden: int, outcomes: int, dropout: float):
        super().__init__()
        self.ends = _projection(width, 4 * hidden, dropout)
        self.distance = nn.Embedding(2 * len(DISTANCES) + 1, hidden)
        self.output = nn.Linear(2 * hidden, outcomes)
        nn.init.normal_(self.distance.weight, std=0.3)
        nn.init.zeros_(self.output.weight)

    def forward(self, vectors: Tensor, one: np.ndarray, other: np.ndarray) -> Tensor:
        left, right = self.ends(vectors).chunk(2, -1)
        (left, left_term), (right, right_term) = (
            _rows(left, one).chunk(2, -1),
            _rows(right, other).chunk(2, -1),
        )
        distance = _rows(self.distance.weight, _bucket(other - one))
        return self.output(torch.cat((left * right, (left_term - right_term + distance).relu()), -1))


class _Tuples(nn.Module):
    """Scores tuples of nodes by a multilinear form of low rank (Wang, Huang and Tu 2019).

    The node -1 is a chain's start or end state.
    """

    def __init__(self, width: int, rank: int, size: int):
        super().__init__()
        self.roles = nn.Linear(width, size * rank)
        self.boundary = nn.Parameter(torch.randn(1, size * rank) * 0.5)
        self.output = nn.Parameter(torch.randn(rank) * 0.05)

    def forward(self, vectors: Tensor, members: list[np.ndarray]) -> Tensor:
        roles = torch.cat((self.boundary, self.roles(vectors))).tanh().chunk(len(members), -1)
        product = _rows(roles[0], members[0] + 1)
        for role, nodes in zip(roles[1:], members[1:], strict=True):
            product = product * _rows(role, nodes + 1)
        return product @ self.output


def _projection(width: int, hidden: int, dropout: float) -> nn.Module:
    return nn.Sequential(nn.Linear(width, hidden), nn.LeakyReLU(0.1), nn.Dropout(dropout))


def _rows(table: Tensor, index: np.ndarray) -> Tensor:
    return table.index_select(0, torch.as_tensor(index, device=table.device))


def _bucket(distance: np.ndarray) -> np.ndarray:
    return len(DISTANCES) + np.sign(distance) * np.searchsorted(DISTANCES, np.abs(distance), side="right")
