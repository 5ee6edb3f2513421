"""The scores of a predicate's frames: of roles, of their order, and of slots left empty or filled again."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor, nn

from graphparse.decoding.frames import FILLED, FRAME, MOST_SLOTS, PREVIOUS, ROLE
from graphparse.decoding.markov import BOUNDARY
from graphparse.factorization.inventory import Slots
from graphparse.factorization.neural.examples import UNKNOWN, Example
from graphparse.factorization.neural.layers import projection, rows
from graphparse.factorization.neural.options import Options
from graphparse.factorization.neural.shape import (
    BARE,
    COMMA,
    COORDINATOR,
    FRAME_ODDS,
    INTERRUPTED,
    TABLE_SCALE,
    Shape,
    bucket,
    frame_sizes,
)

# Where the cost of filling a slot again starts from, by what parts the two fillers.
REPEATS = {BARE: -3.0, COMMA: -1.0, COORDINATOR: 0.0, INTERRUPTED: -3.0}
CAUTION = 0.5  # the share of its log probability that an empty slot starts from; the arcs' odds know the rest
COUNTED = 20_000  # sentences, at most
COLUMNS = 1 + MOST_SLOTS


class FrameHead(nn.Module):
    """`frame_sizes` says what each table holds. `compact/frames.py` computes the same without torch."""

    def __init__(self, width: int, shape: Shape):
        super().__init__()
        self.ends = projection(width, 5 * shape.frame_width, shape.dropout)
        self.tables = nn.ParameterDict({name: torch.zeros(size) for name, size in frame_sizes(shape).items()})
        for name in ("hints", "distance", "argument"):
            nn.init.normal_(self.tables[name], std=0.3)

    @torch.no_grad()
    def start_from(self, examples: Sequence[Example], slots: Slots) -> None:
        """Count how seldom each slot is empty. A network that has its corpus by heart would not learn it."""
        seen, filled = np.zeros(len(slots.arity)), np.zeros(slots.first[-1])
        for example in examples[:: 1 + len(examples) // COUNTED]:
            np.add.at(seen, example.categories[example.categories != UNKNOWN], 1)
            for predicate, slot in {
                (p, slots.needed[label]) for p, _, label in example.arcs if label != UNKNOWN
            }:
                category = example.categories[predicate]
                if category != UNKNOWN and 0 < slot <= min(slots.arity[category], MOST_SLOTS):
                    filled[slots.first[category] + slot] += 1
        chances = 1 - filled / (np.repeat(seen, np.diff(slots.first)) + 1)
        self.tables["bias"].copy_(torch.as_tensor(CAUTION * np.log(chances) / TABLE_SCALE))
        if slots.fills.any():
            self.tables["repeat"].copy_(
                torch.tensor([REPEATS[kind] for kind in sorted(REPEATS)]) / TABLE_SCALE
            )

    def forward(self, vectors: Tensor, options: Options) -> Tensor:
        """What the frames add to each window of PC."""
        (problem, roles, windows), tables, hints = options.frames, self.tables, options.hints
        frame, role, previous = windows[:, [FRAME, ROLE, PREVIOUS]].T
        *ends, own = self.ends(vectors).chunk(5, -1)
        hinted = _sum_at(
            len(vectors) + len(problem.predicate),
            hints.target,
            rows(tables["hints"], hints.row) * _tensor(hints.weight[:, None], own),
        )
        trust, label = (TABLE_SCALE * tables["trust"]).exp(), np.append(roles.label, BOUNDARY)
        by_role = self._roles(ends, hinted, options, trust)
        by_slot = self._slots((own + hinted[: len(vectors)]).relu(), options)
        by_frame = by_slot[:, 0] + trust[0] * _tensor(options.category_odds, own)
        starts, choices = np.flatnonzero(previous == BOUNDARY), np.flatnonzero(role != BOUNDARY)
        terms = [
            (starts, rows(by_frame, frame[starts])),
            (choices, rows(by_role, role[choices])),
            self._empty_slots(by_slot, options),
            self._repeats(ends[2], options),
        ]
        places, values = zip(*terms, strict=True)
        order = (label[previous] + 1) * len(tables["order"]) + label[role] + 1
        scores = TABLE_SCALE * rows(tables["order"].flatten(), order)
        return scores + _sum_at(len(windows), np.concatenate(places), torch.cat(values))

    def _roles(self, ends: Sequence[Tensor], hinted: Tensor, options: Options, trust: Tensor) -> Tensor:
        (problem, roles, _), tables, slots = options.frames, self.tables, options.slots
        predicate, argument, nodes = problem.predicate, problem.argument, len(options.likeliest)
        left, left_term, right, right_term = ends
        as_argument = hinted[:nodes] + rows(tables["argument"], slots.first[options.likeliest]) - right_term
        terms = rows(left_term, predicate) + rows(as_argument, argument) + hinted[nodes:]
        terms = terms + rows(tables["distance"], bucket(argument - predicate))
        hidden = torch.cat((rows(left, predicate) * rows(right, argument), terms.relu()), -1)
        category = np.repeat(roles.category, np.diff(roles.role_first))
        slot = np.minimum(slots.first[category] + slots.needed[roles.label], slots.first[category + 1] - 1)
        wanted = rows(tables["slot"], slot) + rows(tables["label"], roles.label)
        return (
            (rows(hidden, roles.arc) * wanted).sum(-1)
            + trust[1] * _tensor(options.label_odds, hidden)
            + (trust[2] - 1) * _tensor(options.arc_odds[roles.arc].clip(-FRAME_ODDS, FRAME_ODDS), hidden)
        )

    def _slots(self, contexts: Tensor, options: Options) -> Tensor:
        """[frames, columns]: the category's score, and then each slot's for being empty. The rest is 0."""
        roles, first = options.frames.roles, options.slots.first
        owner = np.repeat(np.arange(len(contexts)), np.diff(roles.frame_first))
        frame, column = np.nonzero(np.arange(COLUMNS) < np.diff(first)[roles.category, None])
        row = first[roles.category[frame]] + column
        scores = (rows(self.tables["context"], row) * rows(contexts, owner[frame])).sum(-1)
        scores = scores + TABLE_SCALE * rows(self.tables["bias"], row)
        return _sum_at(len(owner) * COLUMNS, frame * COLUMNS + column, scores).view(-1, COLUMNS)

    def _empty_slots(self, by_slot: Tensor, options: Options) -> tuple[np.ndarray, Tensor]:
        windows = options.frames.windows
        ends = np.flatnonzero(windows[:, ROLE] == BOUNDARY)
        is_empty = (windows[ends, FILLED, None] >> np.arange(1, COLUMNS)) & 1 == 0
        return ends, (rows(by_slot[:, 1:], windows[ends, FRAME]) * _tensor(is_empty, by_slot)).sum(-1)

    def _repeats(self, right: Tensor, options: Options) -> tuple[np.ndarray, Tensor]:
        problem, roles, windows = options.frames
        pairs = np.flatnonzero((windows[:, ROLE] != BOUNDARY) & (windows[:, PREVIOUS] != BOUNDARY))
        label, earlier = roles.label[windows[pairs, ROLE]], roles.label[windows[pairs, PREVIOUS]]
        adjacent = (label == earlier) | (roles.fills[label] & roles.fills[earlier] != 0)
        is_repeat = adjacent | (roles.fills[label] & windows[pairs, FILLED] != 0)
        pairs, adjacent = pairs[is_repeat], adjacent[is_repeat]
        one, other = (problem.argument[roles.arc[windows[pairs, column]]] for column in (PREVIOUS, ROLE))
        partings = options.slots.parts[:, options.likeliest].cumsum(axis=1)
        commas, coordinators = partings[:, other - 1] > partings[:, one]
        kind = np.select([~adjacent, coordinators, commas], [INTERRUPTED, COORDINATOR, COMMA], BARE)
        sizes = len(right), len(right), len(REPEATS)  # a long list has many windows for each such triple
        triples, places = np.unique(np.ravel_multi_index((one, other, kind), sizes), return_inverse=True)
        one, other, kind = np.unravel_index(triples, sizes)
        likeness = (rows(right, one) * rows(right, other) * rows(self.tables["mates"], kind)).sum(-1)
        return pairs, rows(likeness + TABLE_SCALE * rows(self.tables["repeat"], kind), places)


def _tensor(array: np.ndarray, like: Tensor) -> Tensor:
    return torch.as_tensor(array).to(like)


def _sum_at(size: int, places: np.ndarray, values: Tensor) -> Tensor:
    sums = values.new_zeros(size, *values.shape[1:])
    return sums.index_add(0, torch.as_tensor(places, device=values.device).long(), values)
