"""Derivations from a scorer that has no grammar in it: its opinions of categories and arcs steer a search."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from graphparse.decoding.frames import Roles
from graphparse.decoding.problem import Solution
from graphparse.derivations.agenda import SLOTS, Evidence
from graphparse.derivations.analyses import analyse
from graphparse.derivations.constraints import allowed_roots, given_categories
from graphparse.derivations.costs import NEVER, UNIT, Costs, costs_of, in_units, sound
from graphparse.derivations.grammar import NONE, Grammar
from graphparse.derivations.multitags import Multitags
from graphparse.derivations.output import Analysis, set_analyses
from graphparse.errors import warn
from graphparse.factorization.chances import Chances
from graphparse.factorization.confidence import arc_scores
from graphparse.factorization.constraints import breaches
from graphparse.factorization.scorer import Scored
from graphparse.graph import Graph
from graphparse.settings import ParseOptions

FLOOR, STEERED_FLOOR = -11.0, -30.0  # a category's least log odds; constraints may call for unlikely ones
REQUIRED = 200 * UNIT  # more than any choice of categories or of other arcs can make up for
UNFRAMED = 1e-3  # the weight of a category's own probability, beside its marginal under the labelled factor
MISPLACED = 1.0  # what an arc loses, in nats, in a slot where the labelled factor is sure that it is not


class Agreement(NamedTuple):
    """What a dependency adds to a derivation's score, in nats of its categories' log probabilities."""

    odds: float  # times the pruner's log odds of the arc
    factors: float  # times the sum of the factors' first-order scores
    decoded: float  # if the decoded graph has the arc; otherwise as much is taken off
    stray: float  # the cost of an arc that is no candidate, and the most that any arc costs
    bonus: float = 0.0  # for any candidate, since a derivation would otherwise have too few arcs


class Deriver(NamedTuple):
    """A model's grammar, ready for the search."""

    grammar: Grammar
    costs: Costs
    classes: np.ndarray  # int32: the grammar's number for each of the inventory's categories, or NONE

    @classmethod
    def of(cls, treebank: Grammar, categories: Sequence[str]) -> "Deriver":
        grammar, kinds = sound(treebank)
        numbers = np.array([grammar.index.get(name, NONE) for name in categories], np.int32)
        return cls(grammar, costs_of(grammar, kinds), np.where(numbers < grammar.lexical, numbers, NONE))

    def annotate(
        self, graphs: Sequence[Graph], categories: np.ndarray, arcs: "Gains", options: ParseOptions
    ) -> None:
        """Set each graph from its best derivation. `categories` has a row of scores for each node."""
        for graph, ranked in zip(graphs, self._search(graphs, categories, arcs, options), strict=True):
            set_analyses(graph, _obedient(graph, ranked) if graph.require else ranked, bool(options.nbest))

    def _search(
        self, graphs: Sequence[Graph], categories: np.ndarray, arcs: "Gains", options: ParseOptions
    ) -> list[list[Analysis]]:
        steered = [bool(options.roots or each.categories or each.require or each.forbid) for each in graphs]
        floors = np.repeat(np.where(steered, STEERED_FLOOR, FLOOR), np.diff(arcs.starts))
        floors[arcs.starts[:-1]] = np.inf
        candidates, costs = Multitags.of(categories, floors, self.classes), self.costs
        if options.use_categories:
            candidates = candidates.bound(given_categories(self.grammar, graphs))
        if options.roots:
            allowed = allowed_roots(self.grammar, options.roots)
            costs = costs._replace(roots=np.where(allowed, costs.roots, NEVER))
        evidence = arcs.constrained(graphs).evidence(candidates)
        return analyse(self.grammar, costs, evidence, [graph.words for graph in graphs], options.nbest or 1)


class Gains(NamedTuple):
    """What each listed arc of a batch adds to a derivation that has it, in `costs.UNIT`."""

    starts: np.ndarray
    keys: np.ndarray  # sorted, as in `Problem.arc_keys`
    values: np.ndarray  # int32[arcs, SLOTS]
    stray: int

    @classmethod
    def of(cls, scored: Scored, solution: Solution, weights: Agreement) -> "Gains":
        """The same in every slot, for each of the problem's arcs."""
        reading, problem, scores, _ = scored
        keys = problem.arc_keys()
        gains, candidates = np.full(len(keys), -np.inf), reading.candidates
        gains[np.searchsorted(keys, candidates.keys(int(problem.starts[-1])))] = (
            weights.odds * candidates.odds
        )
        gains += weights.decoded * (2 * solution.arcs - 1)
        if weights.factors:
            gains += weights.factors * arc_scores(problem, scores).sum(axis=0)
        values = in_units((gains + weights.bonus).clip(min=-weights.stray))[:, None].repeat(SLOTS, axis=1)
        return cls(problem.starts, keys, values, round(weights.stray * UNIT))

    def by_slot(self, roles: Roles, chances: Chances) -> "Gains":
        """Charge each slot for the chance that its arc is in another."""
        values, fills = self.values.copy(), roles.fills[roles.label]
        for slot in range(1, SLOTS):
            elsewhere = np.bincount(roles.arc, chances.roles * (~fills >> slot & 1), len(values))
            values[:, slot] -= in_units(MISPLACED * elsewhere)
        return self._replace(values=values)

    def constrained(self, graphs: Sequence[Graph]) -> "Gains":
        """Add REQUIRED to what is required, and set what is forbidden to -NEVER."""
        nodes = int(self.starts[-1])
        rules = [
            ((first + predicate) * nodes + first + argument, label, gain)
            for first, graph in zip((self.starts[:-1] + 1).tolist(), graphs, strict=True)
            for some, gain in ((graph.require, REQUIRED), (graph.forbid, -NEVER))
            for predicate, argument, *label in set(some or ())
        ]
        if not rules:
            return self
        keys = np.union1d(self.keys, [key for key, _, _ in rules])
        values = np.full((len(keys), SLOTS), -self.stray, np.int32)
        values[np.searchsorted(keys, self.keys)] = self.values
        for key, label, gain in rules:
            cells = values[np.searchsorted(keys, key)]
            if label:
                slot = min(int(label[0]), SLOTS - 1) if label[0].isdecimal() else SLOTS
                cells = cells[slot : slot + 1]
            cells[:] = cells + gain if gain == REQUIRED else gain
        return self._replace(keys=keys, values=values)

    def evidence(self, candidates: Multitags) -> Evidence:
        nodes = int(self.starts[-1])
        firsts = np.searchsorted(self.keys, np.arange(nodes + 1) * nodes).astype(np.int32)
        arguments = (self.keys % nodes).astype(np.int32)
        return Evidence(self.starts, candidates, firsts, arguments, self.values, self.stray)


def framed(categories: np.ndarray, roles: Roles, chances: Chances) -> np.ndarray:
    """Add the labelled factor's marginals, in place, to the log probabilities of each node's categories."""
    nodes = np.repeat(np.arange(len(categories)), np.diff(roles.frame_first))
    of_words = roles.category < categories.shape[1]
    cells = nodes[of_words], roles.category[of_words]
    categories[cells] = np.log(np.exp(categories[cells], dtype=float) + chances.frames[of_words] / UNFRAMED)
    return categories


def _obedient(graph: Graph, ranked: list[Analysis]) -> list[Analysis]:
    """The analyses that have the most of the required arcs, with a warning if that is not all."""
    missing = [breaches(graph, analysis.arcs) for analysis in ranked]
    fewest = min(missing)
    if fewest:
        warn("where no derivation was found with all the required arcs, some are left out")
    return [analysis for analysis, count in zip(ranked, missing, strict=True) if count == fewest]


def pinned(graphs: Sequence[Graph], scored: Scored) -> list[Graph]:
    """Copies whose constraints hold the decoder to the graphs' arcs, labels and categories."""
    predicate, argument = scored.reading.candidates[:2]
    starts, copies = scored.problem.starts, []
    for graph, root, stop in zip(graphs, starts.tolist(), starts[1:].tolist(), strict=False):
        own = slice(*np.searchsorted(predicate, (root + 1, stop)))
        offered = zip((predicate[own] - root - 1).tolist(), (argument[own] - root - 1).tolist(), strict=True)
        others = set(offered) - {arc[:2] for arc in graph.arcs}
        kept = [(arc.predicate, arc.argument, str(arc.label)) for arc in graph.arcs]
        copies.append(Graph(graph.words, graph.tags, graph.categories, require=[*kept], forbid=[*others]))
    return copies
