"""The common ground of all graph banks: which word governs which, and in what role."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

from graphparse.graph import Graph

BE = frozenset("be am is are was were been being 'm 're 's".split())  # noqa: SIM905
HAVE = frozenset("have has had having 've 'd".split())  # noqa: SIM905
GET = frozenset("get gets got gotten getting".split())  # noqa: SIM905
MODAL = frozenset("can ca could may might must shall sha should will wo would 'll".split())  # noqa: SIM905
AUXILIARIES = BE | HAVE | GET | MODAL | {"do", "does", "did", "to"}


class Role(Enum):
    """What a dependent is to its head. Subject and object are the surface ones, even in a passive."""

    SUBJECT = auto()
    OBJECT = auto()
    INDIRECT_OBJECT = auto()
    COMPLEMENT = auto()  # a clause or an adjective that a verb takes
    INTRODUCED = auto()  # what follows a preposition, a subordinator or a relative pronoun
    HELPED = auto()  # the verb under an auxiliary
    MODIFIER = auto()


class Link(NamedTuple):
    head: int
    dependent: int
    role: Role


@dataclass
class Reading:
    """A graph in common terms. A CCG modifier is a predicate, so its link runs against its arc."""

    links: list[Link] = field(default_factory=list)
    verbs: set[int] = field(default_factory=set)  # auxiliaries are not among them
    passives: set[int] = field(default_factory=set)

    def add(self, head: int, dependent: int, role: Role) -> None:
        self.links.append(Link(head, dependent, role))


def folded_words(graph: Graph) -> list[str]:
    """The words as the lists above spell them."""
    return [word.lower().replace("’", "'") for word in graph.words]
