"""Scoring the parts of the joint problem with linear models."""

from dataclasses import dataclass

import numpy as np

from graphparse.decoding.problem import AC, FORWARD, NONE, PC, REVERSED, TA, Parts, Problem, zero_parts
from graphparse.factorization.arcs import Candidates
from graphparse.factorization.linear.events import FIELDS, arc_events, distance
from graphparse.factorization.linear.paths import PATH_FIELDS, describe_paths
from graphparse.factorization.linear.pruning import ranks
from graphparse.learning.model import Linear
from graphparse.learning.templates import Events
from graphparse.learning.words import NOTHING, Words
from treeconv.dense import sibling_triples

ARC_OUTPUTS = 4  # PC, AC, and TA's edges along and against the arc


@dataclass(frozen=True, eq=False)
class PartModels:
    """A model for each kind of part, or None for a kind that goes unscored."""

    arcs: Linear
    pc: Linear | None = None
    ac: Linear | None = None
    edges: Linear | None = None
    siblings: Linear | None = None

    def __post_init__(self) -> None:
        if any(
            model and model.width != (ARC_OUTPUTS if kind == "arcs" else 1)
            for kind, model in vars(self).items()
        ):
            raise ValueError("a factor has the wrong number of outputs")

    def events(
        self, words: Words, candidates: Candidates, problem: Problem, paths: bool
    ) -> dict[str, Events]:
        events = {"arcs": _arcs(words, candidates, problem, paths)}
        for kind, side in (("pc", PC), ("ac", AC)):
            if getattr(self, kind):
                events[kind] = _windows(words, problem, side)
        if self.edges:
            h, d = problem.edges.head, problem.edges.dependent
            events["edges"] = Events.of(words, h=h, d=d, distance=distance(h, d) * (h != words.root[h]))
        if self.siblings:
            h, s, d = sibling_triples(problem.edges)
            first = np.sign(d - h) * (1 + (s == h))
            events["siblings"] = Events.of(
                words, h=h, s=np.where(s == h, NOTHING, s), d=d, first=first, gap=distance(s, d)
            )
        return events

    def score(self, events: dict[str, Events], problem: Problem) -> Parts:
        parts = zero_parts(problem)
        for kind, view in _views(parts, problem).items():
            if kind in events:
                view[:] = getattr(self, kind).score(events[kind])[:, 0]
        arcs = self.arcs.score(events["arcs"])
        parts.arcs[:] = arcs[:, :TA].T
        for label in (FORWARD, REVERSED):
            parts.edges[:, label] = np.append(arcs[:, TA + label], 0)[problem.edge_arcs[:, label]]
        return parts


def by_event(changes: Parts, problem: Problem) -> dict[str, np.ndarray]:
    """The reverse of `PartModels.score`: hand a number for each part back to the outputs that scored it."""
    arcs = np.zeros((len(problem.predicate) + 1, ARC_OUTPUTS))
    arcs[:-1, :TA] = changes.arcs.T
    for label in (FORWARD, REVERSED):
        arcs[problem.edge_arcs[:, label], TA + label] = changes.edges[:, label]
    return {"arcs": arcs[:-1], **_views(changes, problem)}


def _views(parts: Parts, problem: Problem) -> dict[str, np.ndarray]:
    pc, ac = parts.windows[problem.windows(PC)], parts.windows[problem.windows(AC)]
    return {"pc": pc, "ac": ac, "edges": parts.edges[:, NONE], "siblings": parts.siblings}


def _arcs(words: Words, candidates: Candidates, problem: Problem, paths: bool) -> Events:
    predicate, argument = problem.predicate, problem.argument
    fields = _guesses(candidates, predicate, argument, len(words.root))
    if paths:
        fields |= zip(PATH_FIELDS, describe_paths(words, predicate, argument), strict=True)
    events = arc_events(words, predicate, argument, list(fields))
    for index, field in enumerate(fields.values(), len(FIELDS)):
        events.values[:, index] = field
    return events


def _guesses(
    candidates: Candidates, predicate: np.ndarray, argument: np.ndarray, nodes: int
) -> dict[str, np.ndarray]:
    """The pruner's guesses at a predicate's neighbours in the graph, and at their own arcs to the argument.

    The `object` is its likeliest argument to the right, and the `governor` its likeliest predicate to the
    left. An argument that either shares is the mark of control, raising and relative clauses. The
    pruner's odds for the arc itself are left out, since the factors would lean on them and learn less.
    """
    fields, odds = {}, candidates.odds
    levels, keys = np.append(np.clip(odds, -8, 8) // 2, 0), np.append(candidates.keys(nodes), nodes**2)
    rightward = candidates.take(np.flatnonzero((candidates.argument > candidates.predicate) & (odds > -2)))
    for name, (ends, others) in {"object": rightward[:2], "governor": rightward[1::-1]}.items():
        best = ranks(ends, rightward.odds, nodes)[0] == 0
        likeliest = np.full(nodes, NOTHING, np.int64)
        likeliest[ends[best]] = others[best]
        fields[name] = likeliest[predicate]
        wanted = fields[name] * nodes + argument
        found = np.searchsorted(keys, wanted)
        fields[f"via_{name}"] = np.where(keys[found] == wanted, levels[found], 9 + (fields[name] == argument))
    return fields


def _windows(words: Words, problem: Problem, side: int) -> Events:
    h, choices = problem.window_nodes(side)
    x, y = choices[:2]
    x_side, y_side, *z_side = (choices != NOTHING) * np.sign(choices - h)
    gap = distance(y, x) * ((x != NOTHING) & (y != NOTHING))
    third = {"z": choices[2], "z_side": z_side[0]} if z_side else {}
    return Events.of(words, h=h, x=x, y=y, sides=3 * x_side + y_side, gap=gap, **third)
