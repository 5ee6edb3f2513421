"""Pruning for the labelled factor: the few categories that a word may take, and their arcs' labels."""

from typing import NamedTuple

import numpy as np

from graphparse.decoding.frames import Frames, Roles, label_problem
from graphparse.decoding.problem import Problem
from graphparse.derivations.multitags import Multitags
from graphparse.factorization.constraints import Allowed, masked, slots_needed
from graphparse.factorization.inventory import Inventory, Slots
from graphparse.factorization.neural.hints import Hints, Likeliest, hints_for
from graphparse.factorization.neural.shape import IMPOSSIBLE
from treeconv.jit import inlined, kernel, widen

# A lattice grows with the square of its roles. So a word with many arcs has fewer labels for each, about
# ROLES in all, and takes no further category once those squares add up to BUDGET.
ROLES, BUDGET = 30, 600
ANY, NOT_GOLD = -1, -2
_FRAMES, _ROLES = range(2)


class Breadth(NamedTuple):
    """How many options are kept. Each floor is in log odds against the best choice."""

    category_floor: float
    label_floor: float
    role_floor: float  # for the sum of those two and of the arc's odds, if they are negative
    categories: int
    labels: int


# A derivation often needs a choice that no graph would make. And training adds any gold option that is
# missing, so if that were common, it would learn to trust the unlikely.
NARROW, WIDE = Breadth(-4.0, -2.0, -5.0, 5, 2), Breadth(-6.0, -4.5, -9.0, 6, 3)


class Opinions(NamedTuple):
    """What a network thinks of each choice by itself. A row of log probabilities may be off by a constant."""

    categories: np.ndarray  # float32[nodes, categories or more]
    labels: np.ndarray  # float32[arcs, labels or more]
    arcs: np.ndarray  # float32[arcs]: log odds


class Gold(NamedTuple):
    """What must be among the options in training. Otherwise both arrays are empty."""

    categories: np.ndarray  # int32[nodes], or ANY
    labels: np.ndarray  # int32[arcs], or ANY, or NOT_GOLD


_UNSAID = np.empty(0, np.int32)
NO_GOLD = Gold(_UNSAID, _UNSAID)


class Options(NamedTuple):
    """A labelled problem with all that a network needs to score it."""

    frames: Frames
    slots: Slots
    hints: Hints
    category_odds: np.ndarray  # float32[frames]
    label_odds: np.ndarray  # float32[roles]
    arc_odds: np.ndarray  # float32[arcs]
    likeliest: np.ndarray  # int32[nodes]: each word's category by itself


class _List(NamedTuple):
    roles: Roles
    category_odds: np.ndarray
    label_odds: np.ndarray
    likeliest: Likeliest
    fewest: np.ndarray  # int32[nodes]: the slots that a category needs for a word's arcs; empty if as usual
    used: np.ndarray  # int64[2]: frames and roles
    breadth: Breadth


def options_for(
    problem: Problem,
    inventory: Inventory,
    opinions: Opinions,
    gold: Gold = NO_GOLD,
    allowed: Allowed | None = None,
    breadth: Breadth = WIDE,
) -> Options:
    """The likeliest of the `allowed` classes are listed, each with the score that it has when all are."""
    slots, nodes, arcs = inventory.slot_table, len(opinions.categories), len(problem.predicate)
    if opinions.labels.shape[1] < len(slots.needed) or len(opinions.labels) != arcs:
        raise ValueError("the scores don't fit the problem")
    listed, fewest = opinions, _UNSAID
    if allowed:
        sure = np.where(problem.required, opinions.arcs.clip(min=0), opinions.arcs)
        categories = masked(opinions.categories, allowed.categories)
        listed = Opinions(categories, masked(opinions.labels, allowed.labels), sure)
        fewest = slots_needed(inventory, problem.predicate, allowed.labels, nodes)
    classes = inventory.category_numbers
    likely = Multitags.of(listed.categories, breadth.category_floor, classes, breadth.categories)
    most_frames = len(likely.categories) + 2 * nodes
    most_roles = (breadth.categories + 2) * (breadth.labels + 1) * arcs
    sizes = nodes + 1, most_frames, most_frames + 1, most_roles, most_roles
    frame_first, category, role_first, arc, label = [np.empty(size, np.int32) for size in sizes]
    found = _List(
        Roles(frame_first, category, role_first, arc, label, slots.fills),
        np.empty(most_frames, np.float32),
        np.empty(most_roles, np.float32),
        Likeliest(np.empty(nodes, np.int32), np.empty(arcs, np.int32), opinions.arcs),
        fewest,
        np.zeros(2, np.int64),
        breadth,
    )
    _list_options(problem.starts, problem.chains.member_first, slots, listed, likely, gold, found)
    frames, count = found.used.tolist()
    roles = Roles(
        frame_first, category[:frames], role_first[: frames + 1], arc[:count], label[:count], slots.fills
    )
    if allowed:
        unmasked = opinions.categories[:, : len(classes)], opinions.labels[:, : len(slots.needed)]
        _restore_odds(problem, roles, Opinions(*unmasked, opinions.arcs), found)
    return Options(
        label_problem(problem, roles),
        slots,
        hints_for(problem, slots, found.likeliest),
        found.category_odds[:frames],
        found.label_odds[:count],
        opinions.arcs,
        found.likeliest.categories,
    )


def _restore_odds(problem: Problem, roles: Roles, opinions: Opinions, found: _List) -> None:
    """Find the likeliest of all classes, and measure the options against those."""
    likeliest, labels, _ = found.likeliest
    is_word = np.ones(len(likeliest), np.bool_)
    is_word[problem.starts[:-1]] = False
    scores = opinions.categories
    likeliest[is_word], labels[:] = scores.argmax(axis=1)[is_word], opinions.labels.argmax(axis=1)
    owners = np.repeat(np.arange(len(likeliest)), np.diff(roles.frame_first))
    frames = np.flatnonzero(is_word[owners])
    nodes = owners[frames]
    found.category_odds[frames] = scores[nodes, roles.category[frames]] - scores[nodes, likeliest[nodes]]
    of_words = np.flatnonzero(is_word[problem.predicate[roles.arc]])
    arcs, scores = roles.arc[of_words], opinions.labels
    found.label_odds[of_words] = scores[arcs, roles.label[of_words]] - scores[arcs, labels[arcs]]


@kernel
def _list_options(
    starts: np.ndarray,
    first: np.ndarray,
    slots: Slots,
    opinions: Opinions,
    likely: Multitags,
    gold: Gold,
    found: _List,
) -> None:
    """`first` says where each predicate's arcs start."""
    roles, used = found.roles, found.used
    roles.frame_first[0] = roles.role_first[0] = 0
    for sentence in range(len(starts) - 1):
        root = starts[sentence]
        for arc in range(first[root], first[root + 1]):
            _add_role(found, widen(arc), widen(slots.top_label), np.float32(0))
        _close_frame(found, len(slots.arity) - 1, np.float32(0))
        roles.frame_first[root + 1] = used[_FRAMES]
        for node in range(root + 1, starts[sentence + 1]):
            _add_word(
                widen(node), widen(first[node]), widen(first[node + 1]), slots, opinions, likely, gold, found
            )
            roles.frame_first[node + 1] = used[_FRAMES]
    for node in range(len(found.likeliest.categories)):
        found.likeliest.categories[node] = roles.category[roles.frame_first[node]]
    for arc in range(len(found.likeliest.labels)):
        best = 0
        for label in range(1, len(slots.needed)):
            best = label if opinions.labels[arc, label] > opinions.labels[arc, best] else best
        found.likeliest.labels[arc] = best


@inlined
def _add_word(
    node: int,
    start: int,
    stop: int,
    slots: Slots,
    opinions: Opinions,
    likely: Multitags,
    gold: Gold,
    found: _List,
) -> None:
    """The likeliest category that has enough slots takes every arc. It and the gold one are always there."""
    scores, low, high = opinions.categories[node], likely.starts[node], likely.starts[node + 1]
    covering, wanted = ANY, widen(gold.categories[node]) if len(gold.categories) else ANY
    fewest = widen(found.fewest[node]) if len(found.fewest) else slots.fewest
    for candidate in range(high - 1, low - 1, -1):
        if start < stop and slots.arity[likely.categories[candidate]] >= fewest:
            covering = widen(likely.categories[candidate])
    if start < stop and covering == ANY:
        best = np.float32(IMPOSSIBLE)
        for category in range(len(slots.arity) - 1):
            if scores[category] > best and slots.arity[category] >= fewest:
                covering, best = category, scores[category]
    spent, lacks_covering, lacks_wanted = 0, covering != ANY, wanted != ANY
    for candidate in range(low, high + 2):
        if candidate < high:
            category = widen(likely.categories[candidate]) if spent < BUDGET else ANY
        else:
            category = covering if lacks_covering else wanted if lacks_wanted else ANY
        if category == ANY:
            continue
        lacks_covering &= category != covering
        lacks_wanted &= category != wanted
        odds, before = scores[category] - scores[likely.categories[low]], found.used[_ROLES]
        for arc in range(start, stop):
            floor = found.breadth.role_floor - odds - min(opinions.arcs[arc], 0)
            is_gold = len(gold.labels) > 0 and (category == wanted or wanted == ANY)
            forced = widen(gold.labels[arc]) if is_gold else NOT_GOLD
            if (
                forced != NOT_GOLD
                or category == covering
                or (floor < 0 and slots.arity[category] >= slots.fewest)
            ):
                most = max(1, min(found.breadth.labels, ROLES // (stop - start)))
                _add_labels(found, slots, opinions.labels[arc], arc, category, floor, most, forced)
        spent += (found.used[_ROLES] - before) ** 2
        _close_frame(found, category, odds)


@inlined
def _add_labels(
    found: _List,
    slots: Slots,
    scores: np.ndarray,
    arc: int,
    category: int,
    floor: float,
    most: int,
    forced: int,
) -> None:
    """The best label whose slot the category has, those after it that pass the floors, and a `forced` one."""
    top, below = scores[0], np.float32(np.inf)
    for label in range(len(slots.needed)):
        top = max(top, scores[label])
    for rank in range(most):
        chosen, best = 0, np.float32(-np.inf)
        for label in range(len(slots.needed)):
            if best < scores[label] < below and slots.needed[label] <= slots.arity[category]:
                chosen, best = label, scores[label]
        if best == -np.inf or (rank and best - top < max(floor, found.breadth.label_floor)):
            break
        _add_role(found, arc, chosen, scores[chosen] - top)
        below, forced = best, ANY if forced == chosen else forced
    if forced >= 0:
        _add_role(found, arc, forced, scores[forced] - top)


@inlined
def _add_role(found: _List, arc: int, label: int, odds: np.float32) -> None:
    role = found.used[_ROLES]
    found.roles.arc[role], found.roles.label[role], found.label_odds[role] = arc, label, odds
    found.used[_ROLES] += 1


@inlined
def _close_frame(found: _List, category: int, odds: np.float32) -> None:
    """The roles since the last frame are this one's."""
    frame = found.used[_FRAMES]
    found.roles.category[frame], found.category_odds[frame] = category, odds
    found.roles.role_first[frame + 1] = found.used[_ROLES]
    found.used[_FRAMES] += 1
