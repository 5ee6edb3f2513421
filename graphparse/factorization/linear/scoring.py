"""Scoring the parts of the joint problem with linear models."""

from dataclasses import dataclass

import numpy as np

from graphparse.decoding.problem import AC, FORWARD, NONE, PC, REVERSED, TA, Parts, Problem, zero_parts
from graphparse.factorization.arcs import Candidates
from graphparse.factorization.linear import part_events
from graphparse.learning.model import Linear
from graphparse.learning.templates import Events
from graphparse.learning.words import Words
from treeconv.jit import kernel

ARC_OUTPUTS = 4  # PC, AC, and TA's edges along and against the arc


@dataclass(frozen=True, eq=False)
class PartModels:
    """A model for each kind of part, or None for a kind that goes unscored."""

    arcs: Linear
    pc: Linear | None = None
    ac: Linear | None = None
    edges: Linear | None = None
    siblings: Linear | None = None
    grandchildren: Linear | None = None

    def __post_init__(self) -> None:
        if any(
            model and model.width != (ARC_OUTPUTS if kind == "arcs" else 1)
            for kind, model in vars(self).items()
        ):
            raise ValueError("a factor has the wrong number of outputs")

    def events(
        self, words: Words, candidates: Candidates, problem: Problem, paths: bool
    ) -> dict[str, Events]:
        events = {"arcs": part_events.of_arcs(words, candidates, problem, paths)}
        for kind, side in (("pc", PC), ("ac", AC)):
            if getattr(self, kind):
                events[kind] = part_events.of_windows(words, problem, side)
        if self.edges or self.siblings:
            both = zip(("edges", "siblings"), part_events.of_trees(words, problem), strict=True)
            events |= {kind: some for kind, some in both if getattr(self, kind)}
        if self.grandchildren:
            events["grandchildren"] = part_events.of_grandchildren(words, problem)
        return events

    def score(self, events: dict[str, Events], problem: Problem) -> Parts:
        parts = zero_parts(problem, "grandchildren" in events)
        for kind, view in _views(parts, problem).items():
            if kind in events:
                view[:] = getattr(self, kind).score(events[kind])[:, 0]
        _share_out(self.arcs.score(events["arcs"]), problem.edge_arcs, parts.arcs, parts.edges)
        return parts


@kernel
def _share_out(outputs: np.ndarray, edge_arcs: np.ndarray, arcs: np.ndarray, edges: np.ndarray) -> None:
    for arc in range(len(outputs)):
        arcs[PC, arc], arcs[AC, arc] = outputs[arc, PC], outputs[arc, AC]
    for edge in range(len(edges)):
        for label in range(NONE):
            if edge_arcs[edge, label] >= 0:
                edges[edge, label] = outputs[edge_arcs[edge, label], TA + label]


def by_event(changes: Parts, problem: Problem) -> dict[str, np.ndarray]:
    """The reverse of `PartModels.score`: hand a number for each part back to the outputs that scored it."""
    arcs = np.zeros((len(problem.predicate) + 1, ARC_OUTPUTS))
    arcs[:-1, :TA] = changes.arcs.T
    for label in (FORWARD, REVERSED):
        arcs[problem.edge_arcs[:, label], TA + label] = changes.edges[:, label]
    return {"arcs": arcs[:-1], **_views(changes, problem)}


def _views(parts: Parts, problem: Problem) -> dict[str, np.ndarray]:
    pc, ac = parts.windows[problem.windows(PC)], parts.windows[problem.windows(AC)]
    return {
        "pc": pc,
        "ac": ac,
        "edges": parts.edges[:, NONE],
        "siblings": parts.siblings,
        "grandchildren": parts.grandchildren,
    }
