"""Derivations from a scorer that has no grammar in it: its opinions of categories and arcs steer a search."""

from collections.abc import Sequence
from dataclasses import replace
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
from graphparse.factorization.arcs import is_obeyed, keys_of
from graphparse.factorization.chances import Chances
from graphparse.factorization.confidence import arc_scores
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
        """Set each graph from its best derivation. `categories` has a row of scores for each node.

        Constraints on arcs change how the search prunes, so they are brought in only where they are broken.
        """
        found = self._search(graphs, [Graph([])] * len(graphs), categories, arcs, options)
        binding = [
            graph if _is_broken(graph, ranked) else Graph([])
            for graph, ranked in zip(graphs, found, strict=True)
        ]
        if any(graph.words for graph in binding):
            found = self._search(graphs, binding, categories, arcs, options)
        for graph, ranked in zip(graphs, found, strict=True):
            set_analyses(
                graph, _obedient(ranked, graph.require) if graph.require else ranked, bool(options.nbest)
            )

    def _search(
        self,
        graphs: Sequence[Graph],
        binding: Sequence[Graph],
        categories: np.ndarray,
        arcs: "Gains",
        options: ParseOptions,
    ) -> list[list[Analysis]]:
        steered = [
            bool(options.roots or g.categories or b.words) for g, b in zip(graphs, binding, strict=True)
        ]
        floors = np.repeat(np.where(steered, STEERED_FLOOR, FLOOR), np.diff(arcs.starts))
        floors[arcs.starts[:-1]] = np.inf
        candidates, costs = Multitags.of(categories, floors, self.classes), self.costs
        if options.use_categories:
            candidates = candidates.bound(given_categories(self.grammar, graphs))
        if options.roots:
            allowed = allowed_roots(self.grammar, options.roots)
            costs = costs._replace(roots=np.where(allowed, costs.roots, NEVER))
        evidence = arcs.constrained(binding).evidence(candidates)
        return analyse(self.grammar, costs, evidence, [graph.words for graph in graphs], options.nbest or 1)


class Gains(NamedTuple):
    """What each listed arc of a batch adds to a derivation that has it, in `costs.UNIT`."""

    starts: np.ndarray
    keys: np.ndarray  # sorted, as in `Problem.arc_keys`
    values: np.ndarray  # int32[arcs, SLOTS]
    stray: int

    @classmethod
    def of(cls, scored: Scored, solution: Solution, weights: Agreement) -> "Gains":
        """The same in every slot. The problem's arcs must be the candidates."""
        reading, problem, scores, _ = scored
        gains = weights.odds * reading.candidates.odds + weights.decoded * (2 * solution.arcs - 1)
        if weights.factors:
            gains += weights.factors * arc_scores(problem, scores).sum(axis=0)
        values = in_units((gains + weights.bonus).clip(min=-weights.stray))[:, None].repeat(SLOTS, axis=1)
        return cls(problem.starts, problem.arc_keys(), values, round(weights.stray * UNIT))

    def by_slot(self, roles: Roles, chances: Chances) -> "Gains":
        """Charge each slot for the chance that its arc is in another."""
        values, fills = self.values.copy(), roles.fills[roles.label]
        for slot in range(1, SLOTS):
            elsewhere = np.bincount(roles.arc, chances.roles * (~fills >> slot & 1), len(values))
            values[:, slot] -= in_units(MISPLACED * elsewhere)
        return self._replace(values=values)

    def constrained(self, graphs: Sequence[Graph]) -> "Gains":
        required = keys_of(self.starts, (graph.require for graph in graphs))
        forbidden = keys_of(self.starts, (graph.forbid for graph in graphs))
        if not (len(required) or len(forbidden)):
            return self
        keys, first = np.unique(np.concatenate((forbidden, required, self.keys)), return_index=True)
        ruled = np.repeat([-NEVER, REQUIRED], [len(forbidden), len(required)])
        values = np.concatenate((ruled[:, None].repeat(SLOTS, axis=1), self.values))
        return self._replace(keys=keys, values=values[first].astype(np.int32))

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


def _is_broken(graph: Graph, ranked: list[Analysis]) -> bool:
    """Whether any of the analyses breaks a constraint of the graph."""
    constrained = graph.require or graph.forbid
    return bool(constrained) and not all(is_obeyed(replace(graph, arcs=each.arcs)) for each in ranked)


def _obedient(ranked: list[Analysis], require: Sequence[tuple[int, int]]) -> list[Analysis]:
    """The analyses that have the most of the required arcs, with a warning if that is not all."""
    missing = [len(set(require) - {arc[:2] for arc in analysis.arcs}) for analysis in ranked]
    if min(missing):
        warn("where no derivation was found with all the required arcs, some are left out")
    fewest = min(missing)
    return [analysis for analysis, count in zip(ranked, missing, strict=True) if count == fewest]


def pinned(graphs: Sequence[Graph], scored: Scored) -> list[Graph]:
    """Copies whose constraints leave the decoder no arcs but those that the graphs have now."""
    predicate, argument = scored.reading.candidates[:2]
    starts, copies = scored.problem.starts, []
    for graph, root, stop in zip(graphs, starts.tolist(), starts[1:].tolist(), strict=False):
        own = slice(*np.searchsorted(predicate, (root + 1, stop)))
        offered = zip((predicate[own] - root - 1).tolist(), (argument[own] - root - 1).tolist(), strict=True)
        kept = {(arc.predicate, arc.argument) for arc in graph.arcs}
        copies.append(
            Graph(graph.words, graph.tags, require=sorted(kept), forbid=sorted(set(offered) - kept))
        )
    return copies
