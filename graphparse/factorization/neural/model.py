"""A network as a scorer: what is stored of it, and how dev sets its pruning and balance."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass, fields, replace
from functools import partial
from itertools import pairwise
from typing import Any, ClassVar, Self, cast

import numpy as np

from graphparse.derivations.grammar import Grammar
from graphparse.factorization.arcs import gold_keys
from graphparse.factorization.confidence import Calibration
from graphparse.factorization.inventory import Inventory
from graphparse.factorization.neural.balance import BALANCES, Balance
from graphparse.factorization.neural.odds import BEST, MOST
from graphparse.factorization.neural.reading import KINDS, Encoding, NeuralReading
from graphparse.factorization.neural.shape import IMPOSSIBLE, Shape
from graphparse.factorization.pipeline import Pipeline
from graphparse.factorization.search import search
from graphparse.graph import Graph
from graphparse.settings import FACTORS, ParseOptions

# The usual log odds below which an arc is dropped, and the least that dev may set.
FLOOR, LOWEST = -7.0, -18.0
RECALL = 0.996  # the share of dev's gold arcs that the floor is lowered to keep; other genres lose more


@dataclass(frozen=True, eq=False, kw_only=True)
class NeuralModel(Pipeline):
    options: ClassVar[frozenset[str]] = Pipeline.options | {"explain"}

    shape: Shape
    factors: tuple[str, ...]
    tag_set: tuple[str, ...]
    inventory: Inventory
    weights: dict[str, np.ndarray]  # float16, under torch's names
    balance: Balance = BALANCES[0]
    calibration: Calibration | None = None
    grammar: Grammar | None = None
    floor: float = FLOOR
    best: int = 4  # a candidate's rank at one of its words; `tuned` sets it to BEST
    framing: float = IMPOSSIBLE  # the log odds above which a candidate brings tree edges

    def __post_init__(self) -> None:
        classes = len(self.tag_set), len(self.inventory.categories), len(self.inventory.labels)
        if classes != (self.shape.tags, self.shape.categories, self.shape.labels):
            raise ValueError("the network does not fit its inventory")
        if not self.factors or not set(self.factors) <= set(FACTORS) or self.shape.order not in (1, 2, 3):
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
        """Set the pruner's floor, the balance with the best UF, and the calibration, without dev's tags."""
        dev = [replace(graph, tags=None) for graph in dev]
        right, total = np.zeros((2, len(BALANCES)))
        odds = []
        for gold, (reading, problem, _) in self.score_gold(dev):
            encoding, wanted = cast(NeuralReading, reading).encoding, gold_keys(problem.starts, gold)
            odds.append(encoding.odds.of(*np.divmod(wanted, problem.starts[-1])))
            own = encoding.parts(problem)
            for at, balance in enumerate(BALANCES):
                scores = balance.mix(problem, reading.candidates.odds, own)
                found = problem.arc_keys()[search(problem, scores, self.factors, ParseOptions()).arcs]
                right[at] += np.isin(found, wanted).sum()
                total[at] += len(found) + len(wanted)
        floor = round(float(np.clip(np.quantile(np.concatenate(odds), 1 - RECALL), LOWEST, FLOOR)), 2)
        balance = BALANCES[np.argmax(right / total.clip(1))]
        return replace(self, balance=balance, floor=floor, best=BEST).calibrated(dev)
