"""What a picture shows of one sentence, apart from how it looks."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from graphparse.ccg.category import CACHE_SIZE, bare, parse_leniently
from graphparse.ccg.coindexation import spine
from graphparse.errors import SettingsError
from graphparse.graph import Graph
from graphparse.meaning.frames import frame
from graphparse.meaning.links import Role
from graphparse.settings import at_least

PLAIN, MISSING, EXTRA, MISLABELLED = "plain", "missing", "extra", "mislabelled"
ERRORS = (MISSING, EXTRA, MISLABELLED)
DRAWINGS = ("arcs", "derivation", "both")
LABELS = ("slots", "plain")
DEFAULT_WIDTH = 1200  # with the margins of the page and a scroll bar, 1,280
MIN_WIDTH = 200

_ROLE_NAMES = {
    Role.SUBJECT: "subject",
    Role.INDIRECT_OBJECT: "indirect object",
    Role.MODIFIER: "modifies",
    Role.PARTICLE: "particle",
}


@dataclass(frozen=True)
class Style:
    """The options of `graphparse show`."""

    draw: str = "both"
    labels: str = "slots"
    width: int = DEFAULT_WIDTH

    def __post_init__(self) -> None:
        for name, value, choices in (("draw", self.draw, DRAWINGS), ("labels", self.labels, LABELS)):
            if value not in choices:
                raise SettingsError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
        at_least("width", self.width or 0, MIN_WIDTH)

    def label(self, label: str | None, category: str | None) -> str:
        """An arc's label, given its predicate's category. Only CCG slots have plain names."""
        plain = _plain_labels(category) if category and self.labels == "plain" else {}
        return plain.get(label, label or "")


@lru_cache(CACHE_SIZE)
def _plain_labels(category: str) -> dict[str | None, str]:
    """The name of each slot. Whatever makes a clause is read as a verb, even if the clause has no feature."""
    roles, names = frame(category, "VB").roles, dict[str | None, str]()
    for slot in spine(parse_leniently(category)):
        role = roles.get(str(slot.arity), Role.OBJECT)
        if role in _ROLE_NAMES:
            name = _ROLE_NAMES[role]
        elif bare(slot.argument).text not in ("N", "NP"):
            name = "complement"
        else:
            name = "possessor" if bare(slot).text == r"(NP/N)\NP" else "object"
        names[str(slot.arity)] = name
    return names


DEFAULT_STYLE = Style()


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


def plain_figure(graph: Graph, style: Style) -> Figure:
    arrows = [Arrow(None, top, "top") for top in graph.tops]
    for arc in graph.arcs:
        notes = ["long range"] * arc.long_range
        if arc.probability is not None:
            notes.append(f"probability {arc.probability:.2f}")
        label = style.label(arc.label, graph.categories[arc.predicate] if graph.categories else None)
        arrows.append(Arrow(arc.predicate, arc.argument, label, note=", ".join(notes)))
    return Figure(graph, arrows)
