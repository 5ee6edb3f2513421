"""A user's scores for labels and categories, as the frames of the labelled factor."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from graphparse.decoding.frames import FILLED, FRAME, MOST_SLOTS, PREVIOUS, ROLE, Frames, Roles, label_problem
from graphparse.decoding.markov import BOUNDARY
from graphparse.decoding.problem import Problem
from graphparse.decoding.tables import Table, as_numbers, check_parts, is_sparse, read_table
from graphparse.errors import InputError

NAMES = ("labels", "categories", "slots", "label_pairs")
EMPTY, FIRST, FURTHER = range(3)  # the last axis of `slots`
ROOT = -1  # its category


class Labelled(NamedTuple):
    """The checked scores, with zeros for those that were not given."""

    labels: Table  # [predicate, argument, label]
    categories: np.ndarray  # [node, category]
    slots: np.ndarray  # [category, label, 3]
    pairs: np.ndarray  # [category, label, next label], where the last index is the start and the end

    def has_label(self, predicate: np.ndarray, argument: np.ndarray) -> np.ndarray:
        return self._by_arc(predicate, argument).max(axis=1) > -np.inf

    def frames(self, problem: Problem) -> tuple[Frames, np.ndarray]:
        """The labelled problem, and what each of its predicate-centric windows adds."""
        by_arc = self._by_arc(problem.predicate, problem.argument)
        frames = label_problem(problem, roles := self._roles(problem, by_arc > -np.inf))
        frame, role, previous, filled = (frames.windows[:, at] for at in (FRAME, ROLE, PREVIOUS, FILLED))
        node = np.arange(len(self.categories)).repeat(np.diff(roles.frame_first))[frame]
        category, label_of = roles.category[frame], np.append(roles.label, BOUNDARY)
        label = label_of[role]
        at_end = self.categories[node, category]
        for counted in np.flatnonzero(roles.fills):
            at_end += np.where(filled & roles.fills[counted], 0, self.slots[category, counted, EMPTY])
        of_role = self.slots[category, label, np.where(filled & roles.fills[label], FURTHER, FIRST)]
        ties = np.where(role == BOUNDARY, at_end, of_role) + self.pairs[category, label_of[previous], label]
        return frames, np.append(by_arc[roles.arc, roles.label], 0)[role] + np.where(
            category == ROOT, 0, ties
        )

    def _by_arc(self, predicate: np.ndarray, argument: np.ndarray) -> np.ndarray:
        """[arcs, labels]"""
        check_parts(len(predicate) * self.labels.shape[2])
        return self.labels.at(predicate[:, None], argument[:, None], np.arange(self.labels.shape[2]))

    def _roles(self, problem: Problem, allowed: np.ndarray) -> Roles:
        """A node's first frame keeps the labels that its category forbids, since it must take every arc."""
        fills, parts = self._fills(), 0
        frame_first, categories, kept_arcs, kept_labels = [0], [], [], []
        for node, scores in enumerate(self.categories):
            start, stop = problem.chains.member_first[node : node + 2]
            arcs, labels = np.nonzero(allowed[start:stop])
            own = np.flatnonzero(scores > -np.inf).tolist() if node else [ROOT]
            if not own:
                raise InputError(f"categories forbids every category of word {node}")
            for category in own:
                kept = (self.slots[category, labels, FIRST] > -np.inf) | (category == own[0])
                counted = int(np.bitwise_or.reduce(fills[labels[kept]])).bit_count()
                parts += (int(kept.sum()) + 2) ** 2 // 2 * 2**counted
                check_parts(parts)
                kept_arcs.append(start + arcs[kept])
                kept_labels.append(labels[kept])
            categories += own
            frame_first.append(len(categories))
        role_first = np.cumsum([0, *map(len, kept_arcs)])
        columns = frame_first, categories, role_first, np.concatenate(kept_arcs), np.concatenate(kept_labels)
        return Roles._make(np.array(column, np.int32) for column in (*columns, fills))

    def _fills(self) -> np.ndarray:
        """A bit for each label whose score depends on how many arcs have had it."""
        empty, first, further = self.slots.T
        counted = np.flatnonzero(((empty != 0) | (first != further)).any(axis=1))
        if len(counted) > MOST_SLOTS:
            raise InputError(
                f"slots scores {len(counted)} labels as absent or repeated, and the limit is {MOST_SLOTS}"
            )
        fills = np.zeros(len(empty), np.int32)
        fills[counted] = 1 << np.arange(len(counted))
        return fills


def read_labelled(given: Mapping[str, Any], nodes: int) -> Labelled | None:
    """None if no array of NAMES is given."""
    arrays = {name: _as_array(name, given[name]) for name in NAMES if name in given}
    if not arrays:
        return None
    labels = _count(arrays, ("slots", 1, 0), ("label_pairs", -1, 1), ("labels", -1, 0))
    categories = _count(arrays, ("slots", 0, 0), ("label_pairs", -3, 0), ("categories", -1, 0))
    check_parts(max(nodes, labels) * categories)
    square = labels + 1, labels + 1
    shapes: dict[str, list[tuple[int, ...]]] = {
        "labels": [(nodes, nodes, labels)],
        "categories": [(nodes, categories)],
        "slots": [(categories, labels, 3), (categories, labels)],
        "label_pairs": [square, (categories, *square)],
    }
    tables = {name: Table(each[0], np.broadcast_to(0.0, each[0])) for name, each in shapes.items()}
    tables |= {name: read_table(name, array, shapes[name], -np.inf) for name, array in arrays.items()}
    slots = tables["slots"].values.astype(np.float64)
    return Labelled(
        tables["labels"],
        tables["categories"].at(*np.indices((nodes, categories))),
        slots if slots.ndim == 3 else np.stack((np.zeros_like(slots), slots, slots), axis=-1),
        np.broadcast_to(tables["label_pairs"].values, (categories, *square)),
    )


def _as_array(name: str, given: Any) -> Any:
    if not (is_sparse(given) or isinstance(given, Mapping)):
        return as_numbers(name, given)
    if name in ("slots", "label_pairs"):
        raise InputError(f"{name} must be a dense array")
    return given


def _count(arrays: dict[str, Any], *places: tuple[str, int, int]) -> int:
    """How many classes there are. Each place is an array, its axis for them, and that axis's surplus."""
    for name, axis, spare in places:
        array = arrays.get(name, {})
        if isinstance(array, Mapping):
            keys = as_numbers(f"the keys of {name}", list(array))
            if keys.ndim == 2 and keys.size and keys.dtype.kind in "iu":
                return max(int(keys[:, axis].max()) + 1, 1)
        elif array.ndim >= max(2, -axis):
            return max(array.shape[axis] - spare, 1)
    return 1
