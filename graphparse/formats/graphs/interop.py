"""Graphs as networkx, scipy and pandas want them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from graphparse.errors import InputError
from graphparse.graph import Arc, Decoding, Graph

if TYPE_CHECKING:
    import networkx
    import scipy.sparse

Record = dict[str, Any]

_WORD_KEYS = ("word", "tag", "category", "start", "end", "head", "top")
_ARC_KEYS = ("label", "long_range", "probability")
_SENTENCE_KEYS = ("id", "text", "offset", "derivation", "require", "forbid")
_WORD_LISTS = ("tags", "categories", "spans", "tree")


def word_rows(graph: Graph) -> list[Record]:
    """One record a word. Every record has the same keys, with None for what is unknown."""
    tops = set(graph.tops)
    return [
        {
            "sentence": graph.id,
            "index": index,
            "word": word,
            "tag": _at(graph.tags, index),
            "category": _at(graph.categories, index),
            "start": graph.spans[index][0] if graph.spans else None,
            "end": graph.spans[index][1] if graph.spans else None,
            "head": _at(graph.tree, index),
            "top": index in tops,
        }
        for index, word in enumerate(graph.words)
    ]


def arc_rows(graph: Graph) -> list[Record]:
    """One record an arc. Every record has the same keys, with None for what is unknown."""
    return [
        {
            "sentence": graph.id,
            "predicate": arc.predicate,
            "argument": arc.argument,
            "label": arc.label,
            "predicate_word": graph.words[arc.predicate],
            "argument_word": graph.words[arc.argument],
            "predicate_tag": _at(graph.tags, arc.predicate),
            "argument_tag": _at(graph.tags, arc.argument),
            "category": _at(graph.categories, arc.predicate),
            "long_range": arc.long_range,
            "probability": arc.probability,
        }
        for arc in graph.arcs
    ]


def to_scipy(graph: Graph, root: bool) -> scipy.sparse.csr_array:
    import numpy
    import scipy.sparse

    pairs = {(arc.predicate + root, arc.argument + root) for arc in graph.arcs}
    if root:
        pairs |= {(0, top + 1) for top in graph.tops}
    rows, columns = numpy.array(sorted(pairs), dtype=numpy.int32).reshape(-1, 2).T
    size = len(graph.words) + root
    return scipy.sparse.csr_array((numpy.ones(len(pairs), dtype=bool), (rows, columns)), shape=(size, size))


def to_networkx(graph: Graph) -> networkx.MultiDiGraph:
    """Attributes are flat and unknown ones are left out, so that GraphML and GEXF can hold a parse."""
    import networkx

    network = networkx.MultiDiGraph()
    network.graph.update(_known({key: getattr(graph, key) for key in _SENTENCE_KEYS}))
    if graph.decoding:
        network.graph.update(graph.decoding._asdict())
    if graph.extra:
        network.graph["extra"] = dict(graph.extra)
    if not graph.words:  # no node can tell an empty list from a missing one
        network.graph.update(_known({key: getattr(graph, key) for key in _WORD_LISTS}))
    for row in word_rows(graph):
        network.add_node(row["index"], **_known({key: row[key] for key in _WORD_KEYS}))
    for index, arc in enumerate(graph.arcs):
        attributes = _known({key: getattr(arc, key) for key in (*_ARC_KEYS, "extra")})
        network.add_edge(arc.predicate, arc.argument, index=index, **attributes)
    return network


def from_networkx(network: networkx.DiGraph) -> Graph:
    """Integer nodes are words in ascending order, and any others in the order in which they were added."""
    if not network.is_directed():
        raise InputError("the network is undirected, so its predicates cannot be told from its arguments")
    nodes = sorted(network) if all(hasattr(node, "__index__") for node in network) else list(network)
    position = {node: index for index, node in enumerate(nodes)}
    graph = _words_from([{"word": node, **network.nodes[node]} for node in nodes])
    edges = sorted(network.edges(data=True), key=lambda edge: edge[2].get("index", float("inf")))
    graph.arcs = [_arc_from(position[source], position[target], data) for source, target, data in edges]

    attributes = dict(network.graph)
    if all(key in attributes for key in Decoding._fields):
        graph.decoding = Decoding(*(attributes.pop(key) for key in Decoding._fields))
    for key in _SENTENCE_KEYS if nodes else (*_SENTENCE_KEYS, *_WORD_LISTS):
        setattr(graph, key, attributes.pop(key, None))
    graph.extra |= attributes.pop("extra", {}) | attributes
    _renumber(graph, position)
    return graph


def _words_from(nodes: list[Record]) -> Graph:
    def column(key: str, unknown: Any = None) -> list[Any] | None:
        present = any(key in node for node in nodes)
        return [node.get(key, unknown) for node in nodes] if present else None

    for node in nodes:
        if not isinstance(node["word"], str):
            raise InputError(f'every node needs a string as its "word" attribute, but got {node["word"]!r}')
    spanned = nodes and all("start" in node and "end" in node for node in nodes)
    others = dict.fromkeys(key for node in nodes for key in node if key not in _WORD_KEYS)
    return Graph(
        words=[node["word"] for node in nodes],
        tags=column("tag", "_"),
        categories=column("category", "_"),
        tops=[index for index, node in enumerate(nodes) if node.get("top")],
        spans=[(node["start"], node["end"]) for node in nodes] if spanned else None,
        tree=column("head", -1),
        extra={key: column(key) for key in others},
    )


def _arc_from(predicate: int, argument: int, attributes: Record) -> Arc:
    others = {key: value for key, value in attributes.items() if key not in (*_ARC_KEYS, "index", "extra")}
    extra = attributes.get("extra")
    fields = {key: attributes[key] for key in _ARC_KEYS if key in attributes}
    return Arc(predicate, argument, **fields, extra=(extra or {}) | others if others else extra)


def _renumber(graph: Graph, position: dict[Any, int]) -> None:
    """Make the fields that name words follow the nodes, some of which the user may have removed."""
    if graph.tree:
        graph.tree = [position.get(head, -1) for head in graph.tree]
    for key in ("require", "forbid"):
        if pairs := getattr(graph, key):
            kept = (pair for pair in pairs if pair[0] in position and pair[1] in position)
            setattr(graph, key, [(position[p], position[a], *label) for p, a, *label in kept])
    if graph.derivation and sum(not node.children for node in graph.derivation.nodes) != len(position):
        graph.derivation = None


def _at(values: list[Any] | None, index: int) -> Any:
    return values[index] if values else None


def _known(record: Record) -> Record:
    return {key: value for key, value in record.items() if value is not None}
