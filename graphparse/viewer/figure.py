"""What a picture shows of one sentence, apart from how it looks."""

from dataclasses import dataclass, field
from typing import NamedTuple

from graphparse.graph import Graph

PLAIN, MISSING, EXTRA, MISLABELLED = "plain", "missing", "extra", "mislabelled"
ERRORS = (MISSING, EXTRA, MISLABELLED)


class Arrow(NamedTuple):
    """An arc to draw. A top has no predicate. `note` says more to whoever points at it."""

    predicate: int | None
    argument: int
    label: str
    status: str = PLAIN
    note: str = ""


@dataclass
class Figure:
    """A sentence to draw. `corrections` holds the gold category of each word whose own is wrong."""

    graph: Graph
    arrows: list[Arrow]
    corrections: dict[int, str] = field(default_factory=dict)

    def count(self, status: str) -> int:
        return sum(arrow.status == status for arrow in self.arrows)


def plain_figure(graph: Graph) -> Figure:
    arrows = [Arrow(None, top, "top") for top in graph.tops]
    for arc in graph.arcs:
        notes = ["long range"] * arc.long_range
        if arc.probability is not None:
            notes.append(f"probability {arc.probability:.2f}")
        arrows.append(Arrow(arc.predicate, arc.argument, arc.label or "", note=", ".join(notes)))
    return Figure(graph, arrows)
