"""A batch as a network has read it, in the form that the pipeline takes."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from graphparse.decoding.problem import AC, NONE, PC, TA, Parts, Problem, Solution, parts_of
from graphparse.factorization.arcs import Candidates
from graphparse.factorization.confidence import arc_scores, log_odds
from graphparse.factorization.explanation import heaviest
from graphparse.factorization.inventory import Inventory, Labelling
from graphparse.factorization.neural.balance import Balance
from graphparse.factorization.neural.labelling import choose
from graphparse.factorization.neural.odds import PairOdds
from graphparse.factorization.scorer import Scored
from graphparse.graph import Graph
from graphparse.settings import FACTORS

KINDS = 6  # of evidence


class Encoding(Protocol):
    """The scores that a network can give of a batch. Those of classes are float32, and not normalised."""

    @property
    def odds(self) -> PairOdds: ...

    def parts(self, problem: Problem) -> Parts:
        """What each factor has to add to the odds."""

    def tags(self) -> np.ndarray:
        """[nodes, tags]"""

    def categories(self) -> np.ndarray:
        """[nodes, categories or more]"""

    def labels(self, predicate: np.ndarray, argument: np.ndarray) -> np.ndarray:
        """[arcs, labels or more]"""


class NeuralReading(NamedTuple):
    encoding: Encoding
    inventory: Inventory
    balance: Balance
    graphs: Sequence[Graph]
    members: Sequence[int]
    starts: np.ndarray
    candidates: Candidates

    def score(self, problem: Problem) -> Parts:
        odds = self.encoding.odds.of(problem.predicate, problem.argument)
        return self.balance.mix(problem, odds, self.encoding.parts(problem))

    def label(self, predicate: np.ndarray, argument: np.ndarray) -> Labelling:
        encoding = self.encoding
        return choose(self.inventory, encoding.categories(), encoding.labels(predicate, argument), predicate)

    def category_scores(self) -> np.ndarray:
        scores = self.encoding.categories()[:, : len(self.inventory.categories)]
        scores = scores - scores.max(axis=1, keepdims=True)
        scores -= np.log(np.exp(scores).sum(axis=1, keepdims=True))
        return scores

    def evidence(self, scored: Scored, solution: Solution, labelling: Labelling) -> np.ndarray:
        arcs = scored.problem.predicate[solution.arcs], scored.problem.argument[solution.arcs]
        odds = self.encoding.odds.of(*arcs)
        total = arc_scores(scored.problem, scored.scores).sum(axis=0)[solution.arcs]
        sureness = (log_odds(labelling.category_chances)[ends] for ends in arcs)
        return np.column_stack((odds, np.tanh(odds / 3), total, *sureness, log_odds(labelling.label_chances)))

    def explain(self, scored: Scored, solution: Solution, active: Sequence[str]) -> list[list[Any]]:
        """A network has no features. What it shows is the odds and the parts that sum to the factors."""
        _, problem, scores = scored
        used, own, chosen = parts_of(problem, solution), self.encoding.parts(problem), solution.arcs
        forms = [word.lower() for graph in self.graphs for word in ("root", *graph.words)] + ["none"]
        pairs = [
            f"p={forms[p]} a={forms[a]}"
            for p, a in zip(problem.predicate[chosen], problem.argument[chosen], strict=True)
        ]

        def by_arc(arcs: np.ndarray, values: np.ndarray) -> np.ndarray:
            return np.bincount(arcs.ravel() + 1, values.ravel(), len(chosen) + 1)[1:][chosen]

        odds, found = np.zeros(len(pairs)), []
        for side in (side for side in (PC, AC) if FACTORS[side] in active):
            name, windows, arcs = FACTORS[side], problem.windows(side), self.balance.share * own.arcs[side]
            newest, taken = problem.chains.arcs[windows, 0], used.windows[windows]
            previous = by_arc(newest, taken * problem.window_nodes(side)[2]).astype(int)
            odds += (scores.arcs[side] - arcs)[chosen]
            found += [
                ([f"{name} arc {pair}" for pair in pairs], arcs[chosen]),
                (
                    [
                        f"{name} window {pair} previous={forms[at]}"
                        for pair, at in zip(pairs, previous, strict=True)
                    ],
                    by_arc(newest, taken * scores.windows[windows]),
                ),
            ]
        if FACTORS[TA] in active:
            edges, whole = (
                by_arc(problem.edge_arcs, (used.edges * each)[:, :NONE])
                for each in (self.balance.share * own.edges, scores.edges)
            )
            odds += whole - edges
            found.append(([f"ta edge {pair}" for pair in pairs], edges))
        names, weights = zip(([f"odds {pair}" for pair in pairs], odds), *found, strict=True)
        return [
            [[names[kind][arc], weight] for kind, weight in heaviest(row)]
            for arc, row in enumerate(np.column_stack(weights))
        ]
