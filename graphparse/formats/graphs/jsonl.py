"""JSON Lines: one object a sentence, with every field of `Graph`. Unknown keys pass through."""

import json
import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import fields
from itertools import chain, starmap
from json.encoder import encode_basestring as quote
from typing import Any

from graphparse.ccg.derivation import Derivation, Node
from graphparse.documents import json_values
from graphparse.documents.document import Document
from graphparse.documents.records import Numbered, documents
from graphparse.errors import InputError, shown, warn
from graphparse.files.source import Source
from graphparse.formats.checks import check_constraints, check_words, each, is_strings
from graphparse.graph import Arc, Decoding, Graph

_KEYS = frozenset(field.name for field in fields(Graph)) - {"extra"}
_ARC_KEYS = frozenset(Arc._fields) - {"extra"}


def read(source: Source) -> Iterator[Graph | Document | InputError]:
    """Read JSON in any of its shapes. A record with no words is left to be tokenised later."""
    records = json_values.records(source)
    if not source.documents:
        return each(source, records, _parse)

    def sorted_out(line: int, record: Any) -> Numbered:
        is_document = isinstance(record, dict) and (source.column or not _is_tokenised(record))
        return line, record if is_document else next(each(source, [(line, record)], _parse))

    return documents(starmap(sorted_out, records), source)


def _is_tokenised(record: dict[str, Any]) -> bool:
    """A few keywords beside a text are not its tokens."""
    words, text = record.get("words"), record.get("text")
    if not isinstance(words, list):
        return False
    return not isinstance(text, str) or 2 * len("".join(map(str, words))) >= len("".join(text.split()))


def _parse(record: Any) -> Any:
    if isinstance(record, InputError):
        raise record
    if not isinstance(record, dict):
        raise InputError('each line must hold one JSON object, such as {"words": ["Hello"]}')
    for key in ("id", "offset"):  # data frames write a column of whole numbers with gaps as floats
        if type(number := record.get(key)) is float and number.is_integer():
            record[key] = int(number)
    if _KEYS.intersection(record) <= {"id", "text"} and isinstance(record.get("text"), str):
        name = record.pop("id", None)
        _expect(name is None or type(name) in (str, int), "id", "a string")
        return Document(record.pop("text"), "record", name, record)
    return from_record(record)


def from_record(record: dict[str, Any]) -> Graph:
    graph = _tokens(record)
    for key, parse in _PARSERS.items():
        if (value := record.get(key)) is not None:
            setattr(graph, key, parse(value, key, graph))
    if graph.require:
        check_constraints(graph.require, graph.forbid or ())
    graph.extra = {key: value for key, value in record.items() if key not in _KEYS}
    if type(record.get("id")) is int:  # so that it is a number again on output
        graph.extra["id"] = record["id"]
    return graph


def _tokens(record: dict[str, Any]) -> Graph:
    words, text = record.get("words"), record.get("text")
    _expect(text is None or isinstance(text, str), "text", "a string")
    if words is not None:
        _expect(isinstance(words, list), "words", "a list of strings")
        check_words(words)
        return Graph(words, text=text)
    if text is None:
        raise InputError('the object needs "words" or "text"; to take another key for the text, use --column')
    from graphparse.text import tokenise

    words, spans = tokenise(text)
    return Graph(words, text=text, spans=spans)


def _expect(holds: bool, key: str, shape: str) -> None:
    if not holds:
        raise InputError(f'"{key}" must be {shape}')


def _is_ints(value: Any, size: int | None = None) -> bool:
    return isinstance(value, list) and size in (None, len(value)) and set(map(type, value)) <= {int}


def _name(value: Any, key: str, graph: Graph) -> str:
    _expect(type(value) in (str, int), key, "a string")
    return str(value)


def _offset(value: Any, key: str, graph: Graph) -> int:
    _expect(type(value) is int and value >= 0, key, "a whole number from 0")
    return value


def _column(value: Any, key: str, graph: Graph) -> list[str]:
    _expect(is_strings(value, len(graph.words)), key, f"a list of {len(graph.words)} strings, one a word")
    return value


def _indices(value: Any, key: str, graph: Graph, low: int = 0) -> list[int]:
    _expect(_is_ints(value), key, "made of word indices, which are whole numbers")
    for index in value:
        if not low <= index < len(graph.words):
            size = f"the sentence has {len(graph.words)} words, counted from 0"
            raise InputError(f'"{key}" has the index {shown(index)}, out of range: {size}')
    return value


def _tree(value: Any, key: str, graph: Graph) -> list[int]:
    _expect(_is_ints(value, len(graph.words)), key, "a list with a head for each word, -1 for the root")
    return _indices(value, key, graph, low=-1)


def _pairs(value: Any, key: str, graph: Graph) -> list[tuple[int, int]]:
    fits = isinstance(value, list) and all(_is_ints(pair, 2) for pair in value)
    _expect(fits, key, "a list of pairs of whole numbers")
    if key != "spans":
        _indices(list(chain.from_iterable(value)), key, graph)
    return list(map(tuple, value))


def _spans(value: Any, key: str, graph: Graph) -> list[tuple[int, int]]:
    spans = _pairs(value, key, graph)
    limit = math.inf if graph.text is None else len(graph.text)
    fits = len(spans) == len(graph.words) and all(0 <= start <= end <= limit for start, end in spans)
    _expect(fits, key, 'one [start, end] a word, within "text"')
    return spans


def _arcs(value: Any, key: str, graph: Graph) -> list[Arc]:
    fits = isinstance(value, list) and all(
        isinstance(arc, dict) and "predicate" in arc and "argument" in arc for arc in value
    )
    _expect(fits, key, 'a list of objects with "predicate" and "argument"')
    for end in ("predicate", "argument"):
        _indices([arc[end] for arc in value], end, graph)
    return [_arc(arc, graph) for arc in value]


def _arc(record: dict[str, Any], graph: Graph) -> Arc:
    label, probability = record.get("label"), record.get("probability")
    if label is not None and type(label) is not str:
        label = _name(label, "label", graph)
    long_range = record.get("long_range")
    _expect(long_range is None or type(long_range) is bool, "long_range", "true or false")
    if probability is not None:
        _expect(type(probability) in (int, float) and 0 <= probability <= 1, "probability", "from 0 to 1")
    extra = None if record.keys() <= _ARC_KEYS else {k: v for k, v in record.items() if k not in _ARC_KEYS}
    return Arc(record["predicate"], record["argument"], label, bool(long_range), probability, extra)


def _decoding(value: Any, key: str, graph: Graph) -> Decoding:
    shape = 'an object with "exact", "iterations", "score" and "bound"'
    _expect(isinstance(value, dict), key, shape)
    exact, iterations, score, bound = map(value.get, Decoding._fields)
    score, bound = -math.inf if score is None else score, math.inf if bound is None else bound
    numbers = {type(score), type(bound)} <= {int, float}
    _expect(type(exact) is bool and type(iterations) is int and numbers, key, shape)
    return Decoding(exact, iterations, score, bound)


def read_derivation(value: Any, key: str, graph: Graph) -> Derivation:
    shape = "a list of [category, children, head] in post-order, with one leaf a word"
    _expect(isinstance(value, list), key, shape)
    waiting = leaves = 0
    for node in value:
        _expect(isinstance(node, list) and _is_ints(node[1:], 2) and isinstance(node[0], str), key, shape)
        _expect(0 <= node[1] <= min(2, waiting) and 0 <= node[2] < max(1, node[1]), key, shape)
        waiting += 1 - node[1]
        leaves += node[1] == 0
    _expect(leaves == len(graph.words), key, shape)
    return Derivation(tuple(Node(*node) for node in value))


_PARSERS: dict[str, Callable[[Any, str, Graph], Any]] = {
    "id": _name,
    "offset": _offset,
    "spans": _spans,
    "tags": _column,
    "categories": _column,
    "arcs": _arcs,
    "tops": _indices,
    "decoding": _decoding,
    "derivation": read_derivation,
    "tree": _tree,
    "require": _pairs,
    "forbid": _pairs,
}


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):  # numpy's scalars and arrays
        return value.tolist()
    raise InputError(f"JSON cannot hold a value of type {type(value).__name__}")


_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=_plain).encode


class _Memo(dict[Any, str]):
    """The JSON of values that recur from sentence to sentence. Looking up beats formatting."""

    def __init__(self, encode: Callable[[Any], str]):
        self._encode = encode

    def __missing__(self, value: Any) -> str:
        if len(self) > 50_000:
            self.clear()
        text = self[value] = self._encode(value)
        return text

    def array(self, values: Any) -> str:
        try:
            return f"[{', '.join(map(self.__getitem__, values))}]"
        except TypeError:  # a value that cannot be hashed
            return f"[{', '.join(map(self._encode, values))}]"


def _encode_arc(arc: Arc) -> str:
    predicate, argument, label, long_range, probability, extra = arc
    text = f'{{"predicate": {predicate}, "argument": {argument}'
    if label is not None:
        text += f', "label": {quote(label)}'
    if long_range:
        text += ', "long_range": true'
    if probability is not None:
        text += f', "probability": {probability}'
    return f"{text}, {_members(extra, _ARC_KEYS)}}}" if extra else text + "}"


def _members(extra: dict[str, Any], reserved: frozenset[str]) -> str:
    if clash := reserved.intersection(extra):
        raise InputError(f"the extra key {shown(min(clash))} is also the name of a field")
    try:
        with suppress(ValueError):
            return _encode(extra)[1:-1]
        values = json.loads(json.dumps(extra, default=_plain), parse_constant=lambda _: None)
        warn("JSON has no NaN or infinity, so such a number is written as null")
        return _encode(values)[1:-1]
    except (RecursionError, TypeError, ValueError) as error:
        raise InputError(f"its extra values do not fit in JSON: {error}") from error


def _finite(number: float) -> object:
    """JSON has no infinity."""
    return number if abs(number) < math.inf else "null"


_ARCS = _Memo(_encode_arc)
_SPANS = _Memo(lambda span: f"[{span[0]}, {span[1]}]")
_LABELS = _Memo(quote)


def render(graph: Graph, number: int) -> str:
    parts, extra = [], graph.extra
    if graph.id is not None:
        name = graph.id
        if "id" in extra:
            extra = dict(extra)
            name = given if str(given := extra.pop("id")) == name else name
        parts.append(f'"id": {_encode(name)}')
    if graph.text is not None:
        parts.append(f'"text": {quote(graph.text)}')
    if graph.offset is not None:
        parts.append(f'"offset": {graph.offset}')
    parts.append(f'"words": [{", ".join(map(quote, graph.words))}]')
    if graph.spans is not None:
        parts.append(f'"spans": {_SPANS.array(graph.spans)}')
    if graph.tags is not None:
        parts.append(f'"tags": {_LABELS.array(graph.tags)}')
    if graph.categories is not None:
        parts.append(f'"categories": {_LABELS.array(graph.categories)}')
    parts.append(f'"arcs": {_ARCS.array(graph.arcs)}, "tops": [{", ".join(map(str, graph.tops))}]')
    if graph.decoding is not None:
        exact, iterations, score, bound = graph.decoding
        parts.append(
            f'"decoding": {{"exact": {"true" if exact else "false"}, "iterations": {iterations}, '
            f'"score": {_finite(score)}, "bound": {_finite(bound)}}}'
        )
    nodes = graph.derivation and graph.derivation.nodes
    for key, value in (
        ("derivation", nodes),
        ("tree", graph.tree),
        ("require", graph.require),
        ("forbid", graph.forbid),
    ):
        if value is not None:
            parts.append(f'"{key}": {_encode(value)}')
    if extra:
        parts.append(_members(extra, _KEYS))
    return as_line(f"{{{', '.join(parts)}}}")


def as_line(text: str) -> str:
    line = text + "\n"
    if line.isascii():
        return line
    # Valid JSON as they stand, but many programs split lines at these.
    return line.replace("\x85", "\\u0085").replace("\u2028", "\\u2028").replace("\u2029", "\\u2029")
