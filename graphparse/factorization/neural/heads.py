"""Above a vector for each word, a scorer for each kind of part and of label."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from graphparse.decoding.problem import AC, PC, Problem
from graphparse.factorization.neural.dropout import Dropout
from graphparse.factorization.neural.examples import Example
from graphparse.factorization.neural.frame_head import FrameHead
from graphparse.factorization.neural.layers import projection, rows
from graphparse.factorization.neural.odds import PairOdds
from graphparse.factorization.neural.optimiser import Optimiser
from graphparse.factorization.neural.shape import BUCKETS, IMPOSSIBLE, Shape, bucket, prior
from treeconv.dense import sibling_triples
from treeconv.grandchildren import grandchild_triples


class Encoded(NamedTuple):
    """A batch, with its nodes numbered as in a `Problem`."""

    vectors: Tensor  # [nodes, width]
    logits: Tensor  # each pair's log odds, laid out as in `odds`
    odds: PairOdds


class Heads(nn.Module):
    """A subclass gives the word vectors, and says how it is trained."""

    factor_share = 1.0  # of the batches half way through training: those that the factors learn from

    def __init__(self, width: int, shape: Shape):
        super().__init__()
        self.shape = shape
        self.root = nn.Parameter(torch.randn(1, width) * 0.3)
        self.dropout = Dropout(shape.dropout)
        self.tags = nn.Linear(width, max(shape.tags, 1))
        self.categories = nn.Sequential(
            projection(width, shape.arc_width, shape.dropout),
            nn.Linear(shape.arc_width, max(shape.categories, 1)),
        )
        self.pruner = _Biaffine(width, shape.arc_width, shape.dropout)
        self.labels = _Pairs(width, shape.pair_width, max(shape.labels, 1), shape.dropout)
        self.arcs = _Pairs(width, shape.chain_width, 2, shape.dropout)
        self.edges = _Pairs(width, shape.pair_width, 3, shape.dropout)
        self.windows = nn.ModuleList(_Tuples(width, shape.chain_width, shape.order + 1) for _ in (PC, AC))
        self.siblings = _Tuples(width, shape.chain_width, 3)
        self.frames = FrameHead(width, shape)
        if shape.grandchildren:
            self.grandchildren = _Tuples(width, shape.chain_width, 3)

    def word_vectors(self, sentences: Sequence[Sequence[str]], tags: Sequence[np.ndarray] = ()) -> Tensor:
        """Return float32[words, width]. `tags` has each sentence's classes, by node, or nothing."""
        raise NotImplementedError

    def steps(self, examples: Sequence[Example], random: np.random.Generator) -> Iterator[list[list[int]]]:
        """An epoch: for each step of the optimiser, some batches of examples."""
        raise NotImplementedError

    def optimiser(self) -> Optimiser:
        """Also make the network ready for training."""
        raise NotImplementedError

    def forward(self, sentences: Sequence[Sequence[str]], tags: Sequence[np.ndarray] = ()) -> Encoded:
        words, lengths = self.word_vectors(sentences, tags), np.array([len(words) for words in sentences])
        starts = np.concatenate(([0], np.cumsum(lengths + 1))).astype(np.int32)
        source = np.insert(np.arange(1, len(words) + 1), np.cumsum(lengths) - lengths, 0)
        vectors = self.dropout(rows(torch.cat((self.root, words)), source))

        position = np.arange(lengths.max() + 1)
        inside = position <= lengths[:, None]
        logits = self.pruner(vectors, (starts[:-1, None] + position) * inside)
        possible = (
            ((position > 0) | self.shape.tops)[:, None] & (position > 0) & (position[:, None] != position)
        )
        logits = logits.where(torch.as_tensor(possible, device=logits.device), IMPOSSIBLE)
        logits = rows(logits.flatten(), np.flatnonzero(inside[:, :, None] & inside[:, None]))
        return Encoded(vectors, logits, PairOdds.empty(starts)._replace(values=logits.detach().cpu().numpy()))

    def score(self, vectors: Tensor, problem: Problem) -> list[Tensor]:
        """What each factor has to add to the pruner's opinion, as the fields of `Parts`."""
        edges = problem.edges
        head, sibling, dependent = sibling_triples(edges)
        return [
            self.arcs(vectors, problem.predicate, problem.argument).T,
            torch.cat([self._score_windows(vectors, problem, side) for side in (PC, AC)]),
            self.edges(vectors, edges.head, edges.dependent),
            self.siblings(vectors, [head, np.where(sibling == head, -1, sibling), dependent]),
            self._score_grandchildren(vectors, problem),
        ]

    def _score_grandchildren(self, vectors: Tensor, problem: Problem) -> Tensor:
        if not self.shape.grandchildren:
            return vectors.new_zeros(0)
        return self.grandchildren(vectors, list(grandchild_triples(problem.edges)))

    def _score_windows(self, vectors: Tensor, problem: Problem, side: int) -> Tensor:
        nodes = problem.window_nodes(side)
        if self.shape.order == 1:
            return vectors.new_zeros(nodes.shape[1])
        return self.windows[side](vectors, list(nodes.astype(np.int64)))


class _Biaffine(nn.Module):
    """Scores all pairs of each sentence (Dozat and Manning 2018), with a term for their distance."""

    def __init__(self, width: int, hidden: int, dropout: float):
        super().__init__()
        self.ends = projection(width, 2 * hidden, dropout)
        self.form = nn.Linear(hidden, hidden + BUCKETS)
        nn.init.zeros_(self.form.weight)
        nn.init.zeros_(self.form.bias)

    def forward(self, vectors: Tensor, nodes: np.ndarray) -> Tensor:
        predicates, arguments = rows(self.ends(vectors), nodes.ravel()).unflatten(0, nodes.shape).chunk(2, -1)
        hidden = arguments.shape[-1]
        queries = self.form(predicates)
        position = np.arange(nodes.shape[1])
        distance = position - position[:, None]
        buckets = torch.as_tensor(bucket(distance), device=vectors.device).expand(len(nodes), -1, -1)
        content = queries[..., :hidden] @ arguments.mT / hidden**0.25
        return (
            content + queries[..., hidden:].gather(2, buckets) + torch.as_tensor(prior(distance)).to(vectors)
        )


class _Pairs(nn.Module):
    """Scores the listed pairs, for each of several outcomes, by a biaffine form of low rank."""

    def __init__(self, width: int, hidden: int, outcomes: int, dropout: float):
        super().__init__()
        self.ends = projection(width, 4 * hidden, dropout)
        self.distance = nn.Embedding(BUCKETS, hidden)
        self.output = nn.Linear(2 * hidden, outcomes)
        nn.init.normal_(self.distance.weight, std=0.3)
        nn.init.zeros_(self.output.weight)

    def forward(self, vectors: Tensor, one: np.ndarray, other: np.ndarray) -> Tensor:
        left, right = self.ends(vectors).chunk(2, -1)
        (left, left_term), (right, right_term) = (
            rows(left, one).chunk(2, -1),
            rows(right, other).chunk(2, -1),
        )
        distance = rows(self.distance.weight, bucket(other - one))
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
        product = rows(roles[0], members[0] + 1)
        for role, nodes in zip(roles[1:], members[1:], strict=True):
            product = product * rows(role, nodes + 1)
        return product @ self.output
