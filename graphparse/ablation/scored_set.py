"""A set of sentences that a model has scored once, to be decoded under any factors and weights."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from graphparse.decoding.problem import Parts, Problem, Solution
from graphparse.evaluation.dependencies import ROOT, dependencies, per_cent
from graphparse.factorization import Model
from graphparse.factors.search import search, weigh
from graphparse.graph import Graph
from graphparse.linear.words import Words
from graphparse.sentences import cut, join
from graphparse.settings import FACTORS, ParseOptions
from graphparse.streaming import batches
from graphparse.system import BATCH_WORDS
from graphparse.text import normalise_words

Weights = Mapping[str, float]  # of the factors that take part


class Batch(NamedTuple):
    pieces: list[Graph]  # with predicted tags
    words: Words
    problem: Problem
    scores: Parts  # unweighted
    place: np.ndarray  # [nodes]: each word's index in the whole set, and ROOT for a root


class ScoredSet:
    """Of the gold graphs, only the words reach the model. Overlong ones are cut as a parser cuts them."""

    def __init__(self, model: Model, gold: Sequence[Graph]):
        self.model, self.gold = model, gold
        self.firsts = list(accumulate((len(graph.words) for graph in gold), initial=0))
        pieces = [cut(Graph(normalise_words(graph.words))) for graph in gold]
        self._piece_counts = [len(some) for some in pieces]
        self.batches: list[Batch] = []
        unweighted, first = replace(model.factors, weights=(1.0, 1.0, 1.0)), 0
        for some in batches(chain.from_iterable(pieces), BATCH_WORDS, convert=None):
            words = model.read(some)
            scored, place = unweighted.score(words), np.full(len(words.root), ROOT)
            place[words.nodes] = first + np.arange(len(words.nodes))
            first += len(words.nodes)
            self.batches.append(Batch(some, words, scored.problem, scored.scores, place))

    @cached_property
    def gold_pairs(self) -> set[tuple[int, int]]:
        """What the unlabelled scores count, with words indexed through the set."""
        return {
            (ROOT if predicate == ROOT else first + predicate, first + argument)
            for first, graph in zip(self.firsts, self.gold, strict=False)
            for predicate, argument in dependencies(graph, False).unlabelled
        }

    @cached_property
    def is_gold(self) -> np.ndarray:
        """For each arc that pruning has left."""
        pairs = (
            pair
            for _, _, problem, _, place in self.batches
            for pair in zip(place[problem.predicate].tolist(), place[problem.argument].tolist(), strict=True)
        )
        return np.array([pair in self.gold_pairs for pair in pairs], np.bool_)

    def unlabelled_f(self, weights: Weights) -> float:
        """The UF of `parse`, without the cost of labelling."""
        chosen = np.concatenate([solution.arcs for solution in self._solve(weights)])
        return float(per_cent(2 * self.is_gold[chosen].sum(), len(self.gold_pairs) + chosen.sum()))

    def parse(self, weights: Weights) -> list[Graph]:
        """One graph for each sentence: what a parser with these weights gives under `retag`."""
        labeller, parsed = self.model.labeller, []
        for (pieces, words, problem, _, _), solution in zip(self.batches, self._solve(weights), strict=True):
            # The labeller writes in the table and reads what it wrote, so each decoding needs a clean one.
            clean, arcs = replace(words, table=words.table.copy()), solution.arcs
            choices = labeller.label(clean, problem.predicate[arcs], problem.argument[arcs])
            categories, labels = (each.best if each else None for each in choices)
            graphs = [Graph(piece.words, piece.tags) for piece in pieces]
            labeller.inventory.write(graphs, problem, solution, categories, labels)
            parsed += graphs
        stream = iter(parsed)
        return [
            join(source, [next(stream) for _ in range(count)], keep_tags=False)
            for source, count in zip(self.gold, self._piece_counts, strict=True)
        ]

    def _solve(self, weights: Weights) -> Iterator[Solution]:
        every = [weights.get(factor, 1.0) for factor in FACTORS]
        for _, _, problem, scores, _ in self.batches:
            yield search(problem, weigh(problem, scores, every), tuple(weights), ParseOptions())
