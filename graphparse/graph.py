"""The one data model: a sentence with whatever is known about it. Word indices count from 0."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    import networkx
    import scipy.sparse

    from graphparse.ccg.derivation import Derivation
    from graphparse.meaning import Predicate

ANNOTATION = "annotation"  # the key of `Graph.extra` for gold analysis, which a parser must not pass on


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

    # Each method imports its module when called, which keeps the data model free to import.

    def predicates(self) -> list[Predicate]:
        """Each verb and each other word that has arguments, with those by slot and by role."""
        from graphparse.meaning import predicates

        return predicates(self)

    def to_networkx(self) -> networkx.MultiDiGraph:
        """A node for each word, numbered from 0, and an edge from predicate to argument for each arc."""
        from graphparse.formats.graphs.interop import to_networkx

        return to_networkx(self)

    @staticmethod
    def from_networkx(network: networkx.DiGraph) -> Graph:
        """The inverse of `to_networkx`. Attributes that have no field of their own go to `extra`."""
        from graphparse.formats.graphs.interop import from_networkx

        return from_networkx(network)

    def to_scipy(self, *, root: bool = False) -> scipy.sparse.csr_array:
        """The boolean adjacency matrix, indexed [predicate, argument].

        With `root`, index 0 is the virtual root, whose arguments are the tops, and word i is at i + 1.
        """
        from graphparse.formats.graphs.interop import to_scipy

        return to_scipy(self, root)

    def arc_rows(self) -> list[dict[str, Any]]:
        """A flat record for each arc, ready for `pandas.DataFrame` or `csv.DictWriter`."""
        from graphparse.formats.graphs.interop import arc_rows

        return arc_rows(self)

    def word_rows(self) -> list[dict[str, Any]]:
        """A flat record for each word, ready for `pandas.DataFrame` or `csv.DictWriter`."""
        from graphparse.formats.graphs.interop import word_rows

        return word_rows(self)

    def to_svg(self, *, draw: str = "arcs", labels: str = "slots", width: int = 1200) -> str:
        """A picture, as a whole SVG document.

        Args:
            draw: "arcs", "derivation" or "both". A graph with no derivation shows its arcs.
            labels: "slots", or "plain" for words such as "subject" and "object".
            width: The pixels that the picture should fit.
        """
        from graphparse.viewer import Style, to_svg

        return to_svg([self], style=Style(draw, labels, width))

    def _repr_html_(self) -> str:
        return f'<div style="overflow-x:auto"><div style="width:max-content">{self._repr_svg_()}</div></div>'

    def _repr_svg_(self) -> str:
        return self.to_svg(draw="both")
