"""A network as a scorer: what is stored of it, and how dev sets its pruning and balance."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, field, fields, replace
from functools import partial
from itertools import pairwise
from typing import Any, ClassVar, Self, cast

import numpy as np

from graphparse.derivations.grammar import Grammar
from graphparse.evaluation import evaluate
from graphparse.factorization.arcs import gold_keys, problem_over
from graphparse.factorization.confidence import Calibration
from graphparse.factorization.inventory import Inventory
from graphparse.factorization.neural.balance import Balance, best_balance
from graphparse.factorization.neural.migration import from_format_1
from graphparse.factorization.neural.odds import BEST, MOST
from graphparse.factorization.neural.reading import KINDS, Encoding, NeuralReading
from graphparse.factorization.neural.shape import IMPOSSIBLE, Shape
from graphparse.factorization.pipeline import Pipeline
from graphparse.factorization.search import numbers
from graphparse.graph import Graph
from graphparse.models.selection import unparsed
from graphparse.models.storage import Migration
from graphparse.settings import FACTORS, ParseOptions

# The usual log odds below which an arc is dropped, and the least that dev may set.
FLOOR, LOWEST = -7.0, -18.0
RECALL = 0.996  # the share of dev's gold arcs that the floor is lowered to keep; other genres lose more
WHOLES = 0.2  # what a point of wholly right sentences is worth on dev, in points of F


@dataclass(frozen=True, eq=False, kw_only=True)
class NeuralModel(Pipeline):
    options: ClassVar[frozenset[str]] = Pipeline.options | {"explain"}
    migrations: ClassVar[dict[int, Migration]] = {1: from_format_1}

    shape: Shape
    factors: tuple[str, ...]
    tag_set: tuple[str, ...]
    inventory: Inventory
    weights: dict[str, np.ndarray]  # float16, under torch's names
    balance: Balance = field(default_factory=Balance)
    calibration: Calibration | None = None
    grammar: Grammar | None = None
    floor: float = FLOOR
    best: int = BEST  # a candidate's rank at one of its words
    framing: float = IMPOSSIBLE  # the log odds above which a candidate brings tree edges
    usual: tuple[str, ...] = ()  # the factors that it parses with by default, if not all

    def __post_init__(self) -> None:
        classes = len(self.tag_set), len(self.inventory.categories), len(self.inventory.labels)
        if (
            classes != (self.shape.tags, self.shape.categories, self.shape.labels)
            or self.shape.slot_rows != self.inventory.slot_table.first[-1]
        ):
            raise ValueError("the network does not fit its inventory")
        if (
            not self.factors
            or not set(self.usual) <= set(self.factors) <= set(FACTORS)
            or self.shape.order not in (1, 2, 3)
        ):
            raise ValueError("unknown factors or order")
        if not all(
            np.isfinite(each).all() for each in (*self.weights.values(), np.array(astuple(self.balance)))
        ):
            raise ValueError("a weight is not finite")
        if self.floor < IMPOSSIBLE or not 0 < self.best <= MOST:
            raise ValueError("the pruner's floor is too low, or its rank out of range")
        if self.calibration:
            self.calibration.check(KINDS)

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process builds the network anew, for its own hardware."""
        stored = {each.name: getattr(self, each.name) for each in fields(self) if each.init}
        return partial(type(self), **stored), ()

    @property
    def trained_factors(self) -> Sequence[str]:
        return self.factors

    @property
    def usual_factors(self) -> Sequence[str]:
        return self.usual or self.factors

    @property
    def order(self) -> int:
        return self.shape.order

    @property
    def classes(self) -> Inventory:
        return self.inventory

    def encode(self, graphs: Sequence[Graph]) -> Iterator[tuple[Sequence[int], Encoding]]:
        """Run the network, and yield each batch with the places of its sentences."""
        raise NotImplementedError

    def read(self, graphs: Sequence[Graph], use_trees: bool = False) -> Iterator[NeuralReading]:
        for members, encoding in self.encode(graphs):
            batch, starts = [graphs[member] for member in members], encoding.odds.starts
            if self.tag_set and not all(graph.tags for graph in batch):
                tags = list(map(self.tag_set.__getitem__, encoding.tags().argmax(1).tolist()))
                for graph, (root, stop) in zip(batch, pairwise(starts.tolist()), strict=True):
                    graph.tags = graph.tags or tags[root + 1 : stop]
            candidates = encoding.odds.prune(self.floor, self.framing, self.best)
            yield NeuralReading(encoding, self.inventory, self.balance, batch, members, starts, candidates)

    def tuned(self, dev: Sequence[Graph]) -> Self:
        """Set the pruner's floor, the balance that scores best, and the calibration, without dev's tags."""
        dev, factors = [replace(graph, tags=None) for graph in dev], numbers(self.usual_factors)
        gold, batches, odds = [], [], []
        for some, scored in self.score_gold(dev):
            reading, keys = cast(NeuralReading, scored.reading), gold_keys(scored.problem.starts, some)
            odds.append(reading.encoding.odds.of(*np.divmod(keys, reading.starts[-1])))
            problem = problem_over(reading.candidates, reading.starts, self.order)
            batches.append((reading, reading.unbalanced(problem, factors)))
            gold += some

        def merit(balance: Balance) -> float:
            found = []
            for reading, unbalanced in batches:
                graphs = unparsed(reading.graphs)
                self.finish(graphs, unbalanced.scored(reading, balance, factors), ParseOptions())
                found += graphs
            scores = evaluate(gold, found)
            return (scores.lf or scores.uf) + WHOLES * (scores.uem if scores.lem is None else scores.lem)

        floor = round(float(np.clip(np.quantile(np.concatenate(odds), 1 - RECALL), LOWEST, FLOOR)), 2)
        return replace(self, balance=best_balance(merit, self.balance), floor=floor).calibrated(dev)
