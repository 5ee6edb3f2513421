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

Constraint = tuple[int, int] | tuple[int, int, str]  # a predicate and an argument, and perhaps a label


class Arc(NamedTuple):
    """A dependency from a predicate to one of its arguments.

    Attributes:
        predicate: The index of the word that takes the argument, counted from 0.
        argument: The index of the word that fills it.
        label: In CCG, the slot of the predicate's category, such as "1" or "2". Elsewhere, the relation.
        long_range: Whether the argument was passed along, as through a relative pronoun or a control verb.
        probability: The chance that the arc is right, under the option `probabilities`.
        extra: What the source held beyond this. Under the option `explain`, the key "explanation" holds
            `{"factors": dict[str, float], "features": list[list]}`: each factor's score for the arc, and
            the heaviest features, each as `[name, weight]`.
    """

    predicate: int
    argument: int
    label: str | None = None
    long_range: bool = False
    probability: float | None = None
    extra: dict[str, Any] | None = None


class Decoding(NamedTuple):
    """How the search for a graph ended.

    Attributes:
        exact: Whether it is certified that no graph over the arcs left by pruning scores higher.
        iterations: How many rounds the search took.
        score: The model's score for the graph.
        bound: A score that no graph exceeds.
    """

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
        require: The (predicate, argument) pairs, and (predicate, argument, label) triples, that a parse must
            have.
        forbid: The pairs and triples that it must not have.
        extra: Further JSON values. The source's own keys pass through untouched, and graphparse adds these:

            - "nbest", a `list[dict]`: under the option `nbest`, the analyses, best first. Each has "score"
              (`float`), "categories" (`list[str]`), "arcs" (`list[dict]`, with the fields of `Arc`) and
              "derivation" (`list[list]`, with the fields of `Node`), and "tops" (`list[int]`) if it has any.
            - "multitags", a `list[list[list]]`: under the option `multitags`, each word's likely categories,
              best first, each as `[category, probability]`.
            - "source", a `str`, and "document", a `str` or `int`: the file and the record that the command
              `parse` found the sentence in.
            - "source_spans", a `list[list[int]]`: each word's `[start, end]` in its document, where markup
              makes that differ from `text`.
            - "tokens", a `list[dict[str, str]]`: each word's further columns in the source, such as "lemma".
            - "annotation", a `dict`: the gold analysis that has no field of its own. A parser drops it.

    Example:
        >>> graph = graphparse.Graph(["Prices", "rose"], arcs=[graphparse.Arc(1, 0, "1")], tops=[1])
        >>> [(graph.words[arc.predicate], graph.words[arc.argument]) for arc in graph.arcs]
        [('rose', 'Prices')]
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
    require: list[Constraint] | None = None
    forbid: list[Constraint] | None = None
    extra: dict[str, Any] = field(default_factory=dict)

    # Each method imports its module when called, which keeps the data model free to import.

    def predicates(self) -> list[Predicate]:
        """Read who did what to whom off the graph.

        Returns:
            Each verb, and each other word that has arguments, with those by slot and by role.

        Example:
            >>> graph = graphparse.load().parse("The firm was bought by Acme.")
            >>> [triple for predicate in graph.predicates() for triple in predicate.triples()]
            [('Acme', 'bought', 'firm')]
        """
        from graphparse.meaning import predicates

        return predicates(self)

    def to_networkx(self) -> networkx.MultiDiGraph:
        """Convert the graph for networkx.

        Returns:
            A node for each word, numbered from 0, and an edge from predicate to argument for each arc.
        """
        from graphparse.formats.graphs.interop import to_networkx

        return to_networkx(self)

    @staticmethod
    def from_networkx(network: networkx.DiGraph) -> Graph:
        """Convert a graph from networkx. This is the inverse of `to_networkx`.

        Args:
            network: A directed graph whose nodes are strings, or have the attribute "word".

        Returns:
            The graph. Attributes that have no field of their own are in its `extra`.

        Raises:
            InputError: The network is undirected, or a node has no word.
        """
        from graphparse.formats.graphs.interop import from_networkx

        return from_networkx(network)

    def to_scipy(self, *, root: bool = False) -> scipy.sparse.csr_array:
        """Convert the arcs to a sparse matrix.

        Args:
            root: Make index 0 the virtual root, whose arguments are the tops. Word i is then at i + 1.

        Returns:
            The boolean adjacency matrix, indexed [predicate, argument].
        """
        from graphparse.formats.graphs.interop import to_scipy

        return to_scipy(self, root)

    def arc_rows(self) -> list[dict[str, Any]]:
        """List the arcs for `pandas.DataFrame` or `csv.DictWriter`.

        Returns:
            A flat record for each arc, with its fields, its two words and their tags.
        """
        from graphparse.formats.graphs.interop import arc_rows

        return arc_rows(self)

    def word_rows(self) -> list[dict[str, Any]]:
        """List the words for `pandas.DataFrame` or `csv.DictWriter`.

        Returns:
            A flat record for each word, with its index, tag, category and span.
        """
        from graphparse.formats.graphs.interop import word_rows

        return word_rows(self)

    def to_svg(self, *, draw: str = "arcs", labels: str = "slots", width: int = 1200) -> str:
        """Draw the graph.

        Args:
            draw: "arcs", "derivation" or "both". A graph with no derivation shows its arcs.
            labels: "slots", or "plain" for words such as "subject" and "object".
            width: The pixels that the picture should fit.

        Returns:
            A whole SVG document.

        Raises:
            SettingsError: An argument has none of these values.
        """
        from graphparse.viewer import Style, to_svg

        return to_svg([self], style=Style(draw, labels, width))

    def _repr_html_(self) -> str:
        return f'<div style="overflow-x:auto"><div style="width:max-content">{self._repr_svg_()}</div></div>'

    def _repr_svg_(self) -> str:
        return self.to_svg(draw="both")
