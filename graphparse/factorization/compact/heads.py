"""The scorers of `neural.heads` without torch, for parsing.

One product projects each node's vector for all of them at once. Each then reads its own columns.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from graphparse.decoding.problem import AC, PC, TA, Parts, Problem, shapes_of
from graphparse.factorization.compact.frames import FrameTables
from graphparse.factorization.compact.lanes import LANES, load, spread, store, total
from graphparse.factorization.compact.products import (
    STRETCH,
    Layer,
    Rounded,
    aligned,
    fetch_ahead,
    multiply,
    round_row,
)
from graphparse.factorization.compact.recurrence import tanh
from graphparse.factorization.neural.odds import PairOdds
from graphparse.factorization.neural.options import Options
from graphparse.factorization.neural.shape import GAP_BUCKETS, GAPS, IMPOSSIBLE, LEAK, Shape, prior
from graphparse.settings import MAX_WORDS
from treeconv.dense import sibling_triples
from treeconv.grandchildren import grandchild_triples
from treeconv.jit import kernel, widen

_PRIORS = prior(GAPS).astype(np.float32)  # by gap + MAX_WORDS
_PAIRS = ("labels", "arcs", "edges")


def tuple_sizes(shape: Shape) -> dict[str, int]:
    """The scorers of tuples that a network has, and the members of each."""
    sizes = {"windows.0": shape.order + 1, "windows.1": shape.order + 1, "siblings": 3}
    return sizes | {"grandchildren": 3} if shape.grandchildren else sizes


class Pairs(NamedTuple):
    column: int
    distance: np.ndarray  # float32[buckets, width]
    output: np.ndarray  # float32[outcomes, 2 * width]
    bias: np.ndarray  # float32[outcomes]

    def __call__(self, projected: np.ndarray, one: np.ndarray, other: np.ndarray) -> np.ndarray:
        scores = np.empty((len(one), len(self.bias)), np.float32)
        one, other = np.ascontiguousarray(one, np.int32), np.ascontiguousarray(other, np.int32)
        _score_pairs(self, projected, one, other, GAP_BUCKETS, scores)
        return scores


class Tuples(NamedTuple):
    column: int
    boundary: np.ndarray  # float32[1, members * rank]
    output: np.ndarray  # float32[1, rank]

    def __call__(self, projected: np.ndarray, members: np.ndarray) -> np.ndarray:
        scores = np.empty(members.shape[1], np.float32)
        _score_tuples(self, projected, members, scores)
        return scores


class CompactHeads:
    def __init__(self, shape: Shape, weights: Mapping[str, np.ndarray]):
        """The weights are float32, and have the sizes that `shape` gives them."""
        leaky = ["categories.0.0", "pruner.ends.0", *(f"{name}.ends.0" for name in _PAIRS), "frames.ends.0"]
        names = [*leaky, *(f"{name}.roles" for name in tuple_sizes(shape)), "tags"]
        matrices, biases = ([weights[f"{name}.{kind}"] for name in names] for kind in ("weight", "bias"))
        columns = np.cumsum([0, *map(len, biases)]).tolist()
        self.shape, self.projection = shape, Layer.of(np.vstack(matrices), np.hstack(biases))
        self.leaky_end, self.tags_start = columns[len(leaky)], columns[-2]
        self.categories = Layer.of(weights["categories.1.weight"], weights["categories.1.bias"])
        form, bias = weights["pruner.form.weight"], weights["pruner.form.bias"]
        scale = np.where(np.arange(len(bias)) < shape.arc_width, shape.arc_width**-0.25, 1)
        self.form = Layer.of(form * scale[:, None], bias * scale)
        self.labels, self.arcs, self.edges = (
            Pairs(
                column,
                *(weights[f"{name}.{part}"] for part in ("distance.weight", "output.weight", "output.bias")),
            )
            for name, column in zip(_PAIRS, columns[2:], strict=False)
        )
        self.frames = FrameTables.of(columns[len(leaky) - 1], weights)
        self.tuples = {
            name: Tuples(
                column,
                np.tanh(weights[f"{name}.boundary"], dtype=np.float64).astype(np.float32),
                weights[f"{name}.output"][None],
            )
            for name, column in zip(tuple_sizes(shape), columns[len(leaky) :], strict=False)
        }

    def __call__(self, vectors: Rounded, starts: np.ndarray) -> "CompactEncoding":
        nodes, odds = len(vectors.scales), PairOdds.empty(starts)
        projected = aligned((nodes, len(self.projection.starts)), np.float32)
        words, predicates = (Rounded.empty(nodes, self.shape.arc_width) for _ in range(2))
        _project(self.projection, vectors, projected, self.leaky_end, self.tags_start, words, predicates)
        _score_all_pairs(
            self.form(predicates),
            projected,
            self.shape.arc_width,
            self.shape.tops,
            GAP_BUCKETS,
            _PRIORS,
            odds,
        )
        return CompactEncoding(self, projected, words, odds)


class CompactEncoding(NamedTuple):
    heads: CompactHeads
    projected: np.ndarray
    words: Rounded  # the input of the categories' layer
    odds: PairOdds

    def parts(self, problem: Problem, factors: Sequence[int] = (PC, AC, TA)) -> Parts:
        heads, projected, edges = self.heads, self.projected, problem.edges
        arcs = heads.arcs(projected, problem.predicate, problem.argument).T.copy()
        windows = np.zeros(len(problem.chains.source), np.float32)
        for side in (PC, AC):
            if side in factors and heads.shape.order > 1:
                score = heads.tuples[f"windows.{side}"]
                windows[problem.windows(side)] = score(projected, problem.window_nodes(side))
        if TA not in factors:
            return Parts(arcs, windows, *[np.zeros(shape, np.float32) for shape in shapes_of(problem)[2:]])
        triples = sibling_triples(edges)
        triples[1].put(edges.sibling_start[:-1], -1)
        parts = Parts(
            arcs,
            windows,
            heads.edges(projected, edges.head, edges.dependent),
            heads.tuples["siblings"](projected, triples),
        )
        if not heads.shape.grandchildren:
            return parts
        return parts._replace(
            grandchildren=heads.tuples["grandchildren"](projected, grandchild_triples(edges))
        )

    def frames(self, options: Options) -> np.ndarray:
        return self.heads.frames(self.projected, options)

    def tags(self) -> np.ndarray:
        return self.projected[:, self.heads.tags_start :][:, : self.heads.shape.tags]

    def categories(self) -> np.ndarray:
        return self.heads.categories(self.words)

    def labels(self, predicate: np.ndarray, argument: np.ndarray) -> np.ndarray:
        return self.heads.labels(self.projected, predicate, argument)


@kernel
def _project(
    projection: Layer,
    vectors: Rounded,
    projected: np.ndarray,
    leaky_end: int,
    tanh_end: int,
    words: Rounded,
    predicates: Rounded,
) -> None:
    """The first two projections feed further layers, so they are also kept as integers."""
    for node in range(len(projected)):
        if node % STRETCH == 0:  # so that the rows are still in the cache
            some = Rounded(vectors.values[node:], vectors.scales[node:])
            multiply(projection, some, min(STRETCH, len(projected) - node), projected[node:])
        for column in range(0, leaky_end, LANES):
            value = load(projected, node, column)
            store(projected, node, column, max(value, LEAK * value))
        for column in range(leaky_end, tanh_end, LANES):
            store(projected, node, column, tanh(load(projected, node, column)))
        round_row(projected, node, widen(0), words, node)
        round_row(projected, node, words.values.shape[1], predicates, node)


@kernel
def _score_all_pairs(
    queries: np.ndarray,
    projected: np.ndarray,
    width: int,
    tops: bool,
    buckets: np.ndarray,
    priors: np.ndarray,
    odds: PairOdds,
) -> None:
    """A predicate's query has `width` columns to meet an argument's, and then a term for each distance."""
    starts, rows, values = odds
    for sentence in range(len(starts) - 1):
        root, stop = starts[sentence], starts[sentence + 1]
        for p in range(root, stop):
            fetch_ahead(projected, widen(p), 2 * width, width)
            for a in range(root, stop):
                products, gap = spread(0.0), np.uint64(a - p + MAX_WORDS)
                for column in range(0, width, LANES):
                    products += load(queries, p, column) * load(projected, a, 2 * width + column)
                value = total(products) + queries[np.uint64(p), np.uint64(width + buckets[gap])] + priors[gap]
                possible = (a != p) & (a != root) & (tops | (p != root))
                values[np.uint64(rows[p] + a)] = value if possible else np.float32(IMPOSSIBLE)


@kernel
def _score_pairs(
    pairs: Pairs,
    projected: np.ndarray,
    one: np.ndarray,
    other: np.ndarray,
    buckets: np.ndarray,
    scores: np.ndarray,
) -> None:
    first, distance, output, bias = pairs
    width = distance.shape[1]
    for pair in range(len(one)):
        left, right = one[pair], other[pair]
        fetch_ahead(projected, widen(left), first, 4 * width)
        gap = buckets[np.uint64(right - left + MAX_WORDS)]
        for outcome in range(len(bias)):
            sums = spread(0.0)
            for at in range(0, width, LANES):
                product = load(projected, left, first + at) * load(projected, right, first + 2 * width + at)
                terms = load(projected, left, first + width + at) - load(
                    projected, right, first + 3 * width + at
                )
                sums += product * load(output, outcome, at)
                sums += max(terms + load(distance, gap, at), 0.0) * load(output, outcome, width + at)
            scores[pair, outcome] = total(sums) + bias[outcome]


@kernel
def _score_tuples(tuples: Tuples, projected: np.ndarray, members: np.ndarray, scores: np.ndarray) -> None:
    """`members` is [roles, tuples], where -1 is a chain's start or end state."""
    first, boundary, output = tuples
    rank = output.shape[1]
    for item in range(len(scores)):
        fetch_ahead(projected, widen(members[0, item]), first, len(members) * rank)
        sums = spread(0.0)
        for at in range(0, rank, LANES):
            product = load(output, 0, at)
            for role in range(len(members)):
                node, column = members[role, item], role * rank + at
                product *= load(projected, node, first + column) if node >= 0 else load(boundary, 0, column)
            sums += product
        scores[item] = total(sums)
