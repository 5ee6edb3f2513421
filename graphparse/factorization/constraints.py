"""What a user requires and forbids of arcs, their labels and the words' categories."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from graphparse.decoding.problem import Problem
from graphparse.derivations.constraints import category_numbers
from graphparse.derivations.grammar import NONE
from graphparse.errors import InputError, shown
from graphparse.factorization.arcs import Candidates, keys_of, problem_over
from graphparse.factorization.inventory import Inventory
from graphparse.formats.ccg.outcomes import NBEST
from graphparse.graph import Graph


class Allowed(NamedTuple):
    """The classes that each node and each of some arcs may take."""

    categories: np.ndarray  # bool[nodes, categories]
    labels: np.ndarray  # bool[arcs, labels]; an arc that may take none is forbidden


class Constraints(NamedTuple):
    """Those of a batch, in an inventory's classes. Arcs are sorted keys, as in `Problem.arc_keys`."""

    inventory: Inventory
    starts: np.ndarray
    given: np.ndarray  # int32[nodes]: the category that each must have, or NONE
    required: np.ndarray
    named: np.ndarray  # the arcs that any constraint names
    permitted: np.ndarray  # bool[named arcs, labels]

    @classmethod
    def of(
        cls, inventory: Inventory, starts: np.ndarray, graphs: Sequence[Graph], use_categories: bool = False
    ) -> "Constraints":
        """A required arc outranks a label or a category that would leave it no class.

        This is for derivations, whose classes the inventory may lack. For a graph, `check` has refused them.
        """
        permitted = [_permitted(inventory, graph) for graph in graphs]
        named = keys_of(starts, permitted)
        required = keys_of(starts, ([each[:2] for each in graph.require or ()] for graph in graphs))
        rows = np.array([some[pair] for some in permitted for pair in sorted(some)], np.bool_)
        rows = rows.reshape(len(named), len(inventory.slot_table.needed))
        rows[np.isin(named, required) & ~rows.any(axis=1)] = True
        free = cls(inventory, starts, np.full(starts[-1], NONE, np.int32), required, named, rows)
        if not use_categories:
            return free
        given, (predicate, argument) = category_numbers(inventory.categories, graphs), free._ends(required)
        needed = slots_needed(inventory, predicate, free._labels(predicate, argument), len(given))
        given[inventory.slot_table.arity[given] < needed] = NONE
        return free._replace(given=given)

    def problem(self, candidates: Candidates, order: int) -> Problem:
        closed = ~self._labels(candidates.predicate, candidates.argument).any(axis=1)
        forbidden = candidates.keys(len(self.given))[closed]
        return problem_over(candidates, self.starts, order, self.required, forbidden)

    def allowed(self, problem: Problem, chosen: np.ndarray) -> Allowed:
        """For all the problem's arcs. A word's category must have the slots that its `chosen` arcs need."""
        labels, arity = (
            self._labels(problem.predicate, problem.argument),
            self.inventory.slot_table.arity[:-1],
        )
        needed = slots_needed(self.inventory, problem.predicate[chosen], labels[chosen], len(self.given))
        is_given = self.given[:, None] == np.arange(len(arity))
        return Allowed((arity >= needed[:, None]) & (is_given | (self.given == NONE)[:, None]), labels)

    def _ends(self, keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return np.divmod(keys, len(self.given))

    def _labels(self, predicate: np.ndarray, argument: np.ndarray) -> np.ndarray:
        slots = self.inventory.slot_table
        room = np.where(self.given == NONE, slots.arity.max(), slots.arity[self.given])
        labels, keys = slots.needed <= room[predicate, None], predicate * np.int64(len(room)) + argument
        is_named = np.isin(keys, self.named)
        labels[is_named] &= self.permitted[np.searchsorted(self.named, keys[is_named])]
        return labels


def slots_needed(inventory: Inventory, predicate: np.ndarray, labels: np.ndarray, nodes: int) -> np.ndarray:
    """int32[nodes]: the fewest slots with which a category has one of the allowed `labels` for each arc."""
    needed, found = inventory.slot_table.needed, np.zeros(nodes, np.int32)
    np.maximum.at(found, predicate, np.where(labels, needed, needed.max()).min(axis=1) * labels.any(axis=1))
    return found


def masked(scores: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    """Scores of classes, with -inf for those that are not allowed. Any further columns are dropped."""
    return np.where(allowed, scores[:, : allowed.shape[1]], np.float32(-np.inf))


def _permitted(inventory: Inventory, graph: Graph) -> dict[tuple[int, int], np.ndarray]:
    """The label classes that are left to each pair of words that a constraint names."""
    classes, slots = inventory.labels or ((),), inventory.slot_table
    found: dict[tuple[int, int], np.ndarray] = defaultdict(lambda: slots.needed <= slots.arity.max())
    for constraints, wanted in ((graph.require, True), (graph.forbid, False)):
        for predicate, argument, *label in constraints or ():
            matches = np.array([label[0] in each for each in classes]) if label else True
            found[predicate, argument] &= matches == wanted if label else wanted
    return found


def check(inventory: Inventory, graph: Graph, use_categories: bool) -> None:
    """Refuse a sentence whose constraints name an unknown label, or leave a required arc with no label."""
    known = {label for each in inventory.labels for label in each}
    for _, _, *label in (*(graph.require or ()), *(graph.forbid or ())):
        if label and label[0] not in known:
            listed = f"its labels are {', '.join(sorted(known)[:20])}" if known else "it has none"
            raise InputError(f"the model has no label {shown(label[0])}; {listed}")
    if not graph.require:
        return
    permitted, slots = _permitted(inventory, graph), inventory.slot_table
    given = category_numbers(inventory.categories, [graph])[1:] if use_categories else None
    for constraint in graph.require:
        predicate, labels = constraint[0], permitted[constraint[:2]]
        if not labels.any():
            raise InputError(f"the constraints leave the required arc {constraint[:2]} with no label")
        if given is not None and given[predicate] != NONE:
            category = given[predicate]
            if slots.arity[category] < slots.needed[labels].min():
                name = inventory.categories[category]
                raise InputError(f"the given category {name} has no slot for the required arc {constraint}")


def breaches(graph: Graph, arcs: Iterable[Sequence[Any]]) -> int:
    """How many of the graph's `require` and `forbid` are broken by some arcs."""
    found = {tuple(arc[:size]) for arc in arcs for size in (2, 3)}
    return len(set(graph.require or ()) - found) + len(found.intersection(graph.forbid or ()))


def is_obeyed(graph: Graph) -> bool:
    """Whether a parsed graph, and each of its n best, obeys its `require` and `forbid`."""
    rivals = [
        [(arc["predicate"], arc["argument"], arc.get("label")) for arc in each["arcs"]]
        for each in graph.extra.get(NBEST, ())
    ]
    return not breaches(graph, graph.arcs) and not any(breaches(graph, arcs) for arcs in rivals)
