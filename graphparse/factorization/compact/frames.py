"""The scores of `neural.frame_head` without torch, for parsing."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from graphparse.decoding.frames import FILLED, FRAME, MOST_SLOTS, PREVIOUS, ROLE, Roles
from graphparse.decoding.markov import BOUNDARY
from graphparse.factorization.compact.lanes import LANES, load, spread, store, total
from graphparse.factorization.compact.products import fetch_ahead
from graphparse.factorization.inventory import Slots
from graphparse.factorization.neural.hints import Hints, slot_row
from graphparse.factorization.neural.options import Options
from graphparse.factorization.neural.shape import (
    BARE,
    COMMA,
    COORDINATOR,
    FRAME_ODDS,
    GAP_BUCKETS,
    INTERRUPTED,
    TABLE_SCALE,
)
from graphparse.settings import MAX_WORDS
from treeconv.jit import inlined, kernel, spliced, widen


class FrameTables(NamedTuple):
    """As in `frame_sizes`, with the scale taken into the small ones."""

    column: int  # where the head's five projections start
    hints: np.ndarray
    distance: np.ndarray
    argument: np.ndarray
    slot: np.ndarray
    label: np.ndarray
    context: np.ndarray
    mates: np.ndarray
    bias: np.ndarray
    repeat: np.ndarray
    order: np.ndarray
    trust: np.ndarray

    @classmethod
    def of(cls, column: int, weights: Mapping[str, np.ndarray]) -> "FrameTables":
        tables = {name: weights[f"frames.tables.{name}"] for name in cls._fields[1:]}
        for name in ("bias", "repeat", "order"):
            tables[name] = np.float32(TABLE_SCALE) * tables[name]
        tables["trust"] = np.exp(TABLE_SCALE * tables["trust"].astype(np.float64)).astype(np.float32)
        return cls(column, **tables)

    def __call__(self, projected: np.ndarray, options: Options) -> np.ndarray:
        problem, roles, windows = options.frames
        hinted = np.zeros((len(projected) + len(problem.argument), self.hints.shape[1]), np.float32)
        batch = _Batch(projected, hinted, problem.argument, GAP_BUCKETS, *options[3:])
        by_role = np.empty(len(roles.arc), np.float32)
        by_slot = np.empty((len(roles.category), 1 + MOST_SLOTS), np.float32)
        scores = np.empty(len(windows), np.float32)
        _score(self, batch, roles, options.slots, options.hints, windows, by_role, by_slot, scores)
        return scores


class _Batch(NamedTuple):
    projected: np.ndarray
    hinted: np.ndarray  # float32[nodes + arcs, width]: the sum of each one's hints
    argument: np.ndarray
    buckets: np.ndarray
    category_odds: np.ndarray
    label_odds: np.ndarray
    arc_odds: np.ndarray
    likeliest: np.ndarray


@kernel
def _score(
    tables: FrameTables,
    batch: _Batch,
    roles: Roles,
    slots: Slots,
    hints: Hints,
    windows: np.ndarray,
    by_role: np.ndarray,
    by_slot: np.ndarray,
    scores: np.ndarray,
) -> None:
    """One call, since for a single sentence it takes longer to pass these arrays than to use them."""
    _score_choices(tables, batch, roles, slots, hints, by_role, by_slot)
    _score_windows(tables, batch, roles, slots, windows, by_role, by_slot, scores)


@spliced
def _score_choices(
    tables: FrameTables,
    batch: _Batch,
    roles: Roles,
    slots: Slots,
    hints: Hints,
    by_role: np.ndarray,
    by_slot: np.ndarray,
) -> None:
    """Score each role. A frame's row of `by_slot` scores its category, and then each slot for being empty."""
    width, hinted = tables.context.shape[1], batch.hinted
    for hint in range(len(hints.row)):
        for at in range(0, width, LANES):
            added = load(tables.hints, hints.row[hint], at) * hints.weight[hint]
            store(hinted, hints.target[hint], at, load(hinted, hints.target[hint], at) + added)
    for node in range(len(roles.frame_first) - 1):
        fetch_ahead(batch.projected, node, tables.column, 5 * width)
        for frame in range(roles.frame_first[node], roles.frame_first[node + 1]):
            category = widen(roles.category[frame])
            for row in range(slots.first[category], slots.first[category + 1]):
                sums = spread(0.0)
                for at in range(0, width, LANES):
                    context = load(batch.projected, node, tables.column + 4 * width + at) + load(
                        hinted, node, at
                    )
                    sums += max(context, 0.0) * load(tables.context, row, at)
                by_slot[frame, row - slots.first[category]] = total(sums) + tables.bias[row]
            for role in range(roles.role_first[frame], roles.role_first[frame + 1]):
                arc, label = widen(roles.arc[role]), widen(roles.label[role])
                odds = max(min(batch.arc_odds[arc], np.float32(FRAME_ODDS)), np.float32(-FRAME_ODDS))
                by_role[role] = (
                    _fit(tables, batch, slots, node, arc, slot_row(slots, category, label), label)
                    + tables.trust[1] * batch.label_odds[role]
                    + (tables.trust[2] - np.float32(1)) * odds
                )


@inlined
def _fit(
    tables: FrameTables, batch: _Batch, slots: Slots, predicate: int, arc: int, row: int, label: int
) -> np.float32:
    """How well an arc's argument suits a label, and the slot at `row`."""
    projected, argument, width = batch.projected, batch.argument[arc], tables.context.shape[1]
    distance, sums = batch.buckets[np.uint64(argument - predicate + MAX_WORDS)], spread(0.0)
    for at in range(0, width, LANES):
        column = tables.column + at
        product = load(projected, predicate, column) * load(projected, argument, column + 2 * width)
        sums += product * (load(tables.slot, row, at) + load(tables.label, label, at))
        terms = load(projected, predicate, column + width) - load(projected, argument, column + 3 * width)
        terms += load(tables.distance, distance, at)
        terms += load(tables.argument, slots.first[batch.likeliest[argument]], at)
        terms += load(batch.hinted, argument, at) + load(batch.hinted, len(projected) + arc, at)
        sums += max(terms, 0.0) * (load(tables.slot, row, width + at) + load(tables.label, label, width + at))
    return total(sums)


@spliced
def _score_windows(
    tables: FrameTables,
    batch: _Batch,
    roles: Roles,
    slots: Slots,
    windows: np.ndarray,
    by_role: np.ndarray,
    by_slot: np.ndarray,
    scores: np.ndarray,
) -> None:
    for window in range(len(windows)):
        frame, role, previous = windows[window, FRAME], windows[window, ROLE], windows[window, PREVIOUS]
        label = BOUNDARY if role == BOUNDARY else roles.label[role]
        earlier = BOUNDARY if previous == BOUNDARY else roles.label[previous]
        score, filled = tables.order[earlier + 1, label + 1], windows[window, FILLED]
        if previous == BOUNDARY:
            score += by_slot[frame, 0] + tables.trust[0] * batch.category_odds[frame]
        if role == BOUNDARY:
            for slot in range(1, min(slots.arity[roles.category[frame]], MOST_SLOTS) + 1):
                if not filled >> slot & 1:
                    score += by_slot[frame, slot]
        else:
            score += by_role[role]
        if role != BOUNDARY and previous != BOUNDARY:
            adjacent = label == earlier or roles.fills[label] & roles.fills[earlier] != 0
            if adjacent or roles.fills[label] & filled:
                one, other = batch.argument[roles.arc[previous]], batch.argument[roles.arc[role]]
                score += _repeat(tables, batch, slots, widen(one), widen(other), adjacent)
        scores[window] = score


@inlined
def _repeat(
    tables: FrameTables, batch: _Batch, slots: Slots, one: int, other: int, adjacent: bool
) -> np.float32:
    """The score of filling a slot again with `other`, when the predicate's last argument was `one`."""
    kind = BARE if adjacent else INTERRUPTED
    for word in range(one + 1, other if adjacent else one):
        if slots.parts[1, batch.likeliest[word]]:
            kind = COORDINATOR
            break
        if slots.parts[0, batch.likeliest[word]]:
            kind = COMMA
    width, sums = tables.context.shape[1], spread(0.0)
    for at in range(0, width, LANES):
        column = tables.column + 2 * width + at
        sums += (
            load(batch.projected, one, column)
            * load(batch.projected, other, column)
            * load(tables.mates, kind, at)
        )
    return total(sums) + tables.repeat[kind]
