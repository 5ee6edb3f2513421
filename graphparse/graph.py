"""The one data model: a sentence with whatever is known about it. Word indices count from 0."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from graphparse.ccg.derivation import Derivation


class Arc(NamedTuple):
    """A dependency. In CCG the label is the slot ("1", "2", ...); elsewhere it is the relation."""

    predicate: int
    argument: int
    label: str | None = None
    long_range: bool = False
    probability: float | None = None
    extra: dict[str, Any] | None = None


class Decoding(NamedTuple):
    """How the search ended. When `exact`, no graph over the arcs left by pruning scores higher."""

    exact: bool
    iterations: int
    score: float
    bound: float


@dataclass(slots=True)
class Graph:
    """A sentence and its dependency graph, which may have cycles and several labels on one pair.

    Attributes:
        words: The tokens, in the user's own characters.
        tags: A part-of-speech tag for each word.
        categories: A CCG lexical category for each word, or "_" where it is unknown.
        arcs: The dependencies between words.
        tops: The words under the virtual root.
        id: The sentence's name in its corpus.
        text: The raw sentence.
        spans: The (start, end) of each word in `text`.
        offset: Where `text` starts in its document.
        decoding: The parser's account of its search.
        derivation: The CCG derivation, from a treebank or a grammar-based parser.
        tree: A syntactic head for each word, -1 for the root.
        require: The (predicate, argument) pairs that a parse must have.
        forbid: The pairs that it must not have.
        extra: What the source held beyond all this, as JSON values. It passes through untouched.
    """

    words: list[str]
    tags: list[str] | None = None
    categories: list[str] | None = None
    arcs: list[Arc] = field(default_factory=list)
    tops: list[int] = field(default_factory=list)
    id: str | None = None
    text: str | None = None
    spans: list[tuple[int, int]] | None = None
    offset: int | None = None
    decoding: Decoding | None = None
    derivation: Derivation | None = None
    tree: list[int] | None = None
    require: list[tuple[int, int]] | None = None
    forbid: list[tuple[int, int]] | None = None
    extra: dict[str, Any] = field(default_factory=dict)
