"""A set of sentences that a model has scored once, to be decoded under any factors and weights."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, chain
from typing import NamedTuple, cast

import numpy as np

from graphparse.evaluation.dependencies import ROOT, dependencies, per_cent
from graphparse.factorization.linear.model import LinearReading, Model
from graphparse.factorization.scorer import Scored
from graphparse.factorization.search import extra_factors, search, weigh
from graphparse.graph import Graph
from graphparse.learning.words import Words
from graphparse.models.batching import BATCH_WORDS, batches
from graphparse.models.selection import unparsed
from graphparse.parsing.pieces import cut, join
from graphparse.settings import FACTORS, ParseOptions
from graphparse.text import normalise_words

Weights = Mapping[str, float]  # of the factors that take part


class Batch(NamedTuple):
    pieces: list[Graph]  # with predicted tags
    words: Words
    scored: Scored  # unweighted
    place: np.ndarray  # [nodes]: each word's index in the whole set, and ROOT for a root


class ScoredSet:
    """Of the gold graphs, only the words reach the model. Overlong ones are cut as a parser cuts them."""

    def __init__(self, model: Model, gold: Sequence[Graph]):
        self.model, self.gold = model, gold
        self.firsts = list(accumulate((len(graph.words) for graph in gold), initial=0))
        pieces = [cut(Graph(normalise_words(graph.words))) for graph in gold]
        self._piece_counts = [len(some) for some in pieces]
        self.batches: list[Batch] = []
        unweighted, first = replace(model, factors=replace(model.factors, weights=(1.0, 1.0, 1.0))), 0
        for some in batches(chain.from_iterable(pieces), BATCH_WORDS):
            for scored in unweighted.score(some):
                reading = cast(LinearReading, scored.reading)
                words = reading.words
                place = np.full(len(words.root), ROOT)
                place[words.nodes] = first + np.arange(len(words.nodes))
                first += len(words.nodes)
                self.batches.append(Batch(list(reading.graphs), words, scored, place))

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
            for _, _, (_, problem, _, _), place in self.batches
            for pair in zip(place[problem.predicate].tolist(), place[problem.argument].tolist(), strict=True)
        )
        return np.array([pair in self.gold_pairs for pair in pairs], np.bool_)

    def unlabelled_f(self, weights: Weights) -> float:
        """The UF of `parse`, without the cost of labelling."""
        active, options, found = tuple(weights), ParseOptions(), []
        for batch, (reading, problem, scores, _) in zip(self.batches, self._weigh(weights), strict=True):
            extra = extra_factors(problem, reading.candidates, batch.pieces, active, options)
            found.append(search(problem, scores, active, options, extra).arcs)
        chosen = np.concatenate(found)
        return float(per_cent(2 * self.is_gold[chosen].sum(), len(self.gold_pairs) + chosen.sum()))

    def parse(self, weights: Weights) -> list[Graph]:
        """One graph for each sentence: what a parser with these weights gives under `retag`."""
        parsed: list[Graph] = []
        for batch, scored in zip(self.batches, self._weigh(weights), strict=True):
            graphs = unparsed(batch.pieces)
            self.model.finish(graphs, scored, ParseOptions(tuple(weights)))
            parsed += graphs
        stream = iter(parsed)
        return [
            join(source, [next(stream) for _ in range(count)], keep_tags=False)
            for source, count in zip(self.gold, self._piece_counts, strict=True)
        ]

    def _weigh(self, weights: Weights) -> Iterator[Scored]:
        every = [weights.get(factor, 1.0) for factor in FACTORS]
        for _, _, (reading, problem, scores, _), _ in self.batches:
            yield Scored(reading, problem, weigh(problem, scores, every))
