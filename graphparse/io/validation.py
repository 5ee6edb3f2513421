"""Checking a graph that a user may have built, before a writer relies on it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

from graphparse.ccg.derivation import Derivation, Node
from graphparse.errors import InputError
from graphparse.formats.checks import is_strings
from graphparse.formats.graphs import jsonl
from graphparse.graph import Arc, Decoding, Graph


def checked(graph: Graph) -> Graph:
    """The graph in plain Python values, or InputError. It is held to the rules of JSON Lines."""
    try:
        if _is_plain(graph):
            return graph
    except (TypeError, ValueError):
        pass
    if not isinstance(graph.extra, Mapping):
        raise InputError(f'"extra" must be a dictionary, not {type(graph.extra).__name__}')
    record = {field.name: getattr(graph, field.name) for field in fields(Graph) if field.name != "extra"}
    record["arcs"] = [_arc(arc) for arc in graph.arcs] if isinstance(graph.arcs, Iterable) else graph.arcs
    record["decoding"] = graph.decoding._asdict() if isinstance(graph.decoding, Decoding) else graph.decoding
    record["derivation"] = getattr(graph.derivation, "nodes", graph.derivation)
    result = jsonl.from_record({name: _plain(value) for name, value in record.items()})
    result.extra.update(graph.extra)
    return result


def _arc(arc: Any) -> Any:
    values = arc.tolist() if hasattr(arc, "tolist") else arc
    if not isinstance(values, tuple | list) or len(values) > len(Arc._fields):
        return values
    record = dict(zip(Arc._fields, values, strict=False))
    if not isinstance(extra := record.pop("extra", None) or {}, Mapping):
        raise InputError(f'an arc\'s "extra" must be a dictionary, not {type(extra).__name__}')
    return {**extra, **record, "long_range": bool(record.get("long_range"))}


def _plain(value: Any, depth: int = 3) -> Any:
    """NumPy's and pandas' values, and tuples, as JSON would give them."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if depth and isinstance(value, tuple | list | range):
        return [_plain(item, depth - 1) for item in value]
    if depth and isinstance(value, dict):
        return {key: _plain(item, 0) for key, item in value.items()}
    return str(value) if isinstance(value, str) else value


def _is_plain(graph: Graph) -> bool:
    """The quick way, for what readers and parsers make. It never passes what the rules would refuse."""
    size = len(graph.words)
    if not (type(graph.words) is list and all(map(str.strip, graph.words)) and type(graph.arcs) is list):
        return False
    for arc in graph.arcs:
        predicate, argument, label, _, probability, extra = arc
        if not (
            type(arc) is Arc
            and type(predicate) is type(argument) is int
            and 0 <= predicate < size > argument >= 0
            and (type(label) is str or label is None)
            and (probability is None or (type(probability) is float and 0 <= probability <= 1))
            and (extra is None or type(extra) is dict)
        ):
            return False
    return (
        (graph.tags is None or is_strings(graph.tags, size))
        and (graph.categories is None or is_strings(graph.categories, size))
        and _are_indices(graph.tops, 0, size)
        and (graph.tree is None or (_are_indices(graph.tree, -1, size) and len(graph.tree) == size))
        and (graph.id is None or type(graph.id) is str)
        and (graph.text is None or type(graph.text) is str)
        and (graph.offset is None or (type(graph.offset) is int and graph.offset >= 0))
        and (graph.spans is None or _are_spans(graph.spans, size, graph.text))
        and (graph.decoding is None or _is_decoding(graph.decoding))
        and (graph.derivation is None or _is_derivation(graph.derivation, size))
        and graph.require is graph.forbid is None
        and type(graph.extra) is dict
    )


def _are_indices(values: Any, low: int, size: int) -> bool:
    return type(values) is list and all(type(value) is int and low <= value < size for value in values)


def _are_spans(spans: Any, size: int, text: str | None) -> bool:
    limit = math.inf if text is None else len(text)
    for start, end in spans:
        if not (type(start) is type(end) is int and 0 <= start <= end <= limit):
            return False
    return type(spans) is list and len(spans) == size


def _is_decoding(decoding: Any) -> bool:
    return type(decoding) is Decoding and tuple(map(type, decoding)) == (bool, int, float, float)


def _is_derivation(derivation: Any, size: int) -> bool:
    if type(derivation) is not Derivation:
        return False
    waiting = leaves = 0
    for node in derivation.nodes:
        category, children, head = node
        if not (type(node) is Node and type(category) is str and type(children) is type(head) is int):
            return False
        if not (0 <= children <= 2 and children <= waiting and 0 <= head < (children or 1)):
            return False
        waiting += 1 - children
        leaves += not children
    return leaves == size
