"""JSON Lines: one object a sentence, with every field of `Graph`. Unknown keys pass through."""

import json
import math
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import starmap
from operator import attrgetter
from types import NoneType
from typing import Annotated, Any

import msgspec

from graphparse.ccg.derivation import Derivation, Node
from graphparse.documents import json_values
from graphparse.documents.document import Document
from graphparse.documents.records import Numbered, documents
from graphparse.errors import InputError, shown
from graphparse.files.source import NoTextError, Source
from graphparse.formats.checks import check_constraints, check_words
from graphparse.graph import Arc, Constraint, Decoding, Graph
from graphparse.text import tokenise

_Probability = Annotated[float, msgspec.Meta(ge=0, le=1)]
_PlainArc = tuple[int, int, str | None, bool, _Probability | None, dict[Any, Any] | None]


class _Arc(msgspec.Struct, omit_defaults=True, gc=False):
    predicate: int
    argument: int
    label: str | int | None = None
    long_range: bool | None = False
    probability: _Probability | None = None
    extra: Any = None  # so that an `Arc` unpacks into it; its keys are written beside the others


class _Decoding(msgspec.Struct):
    exact: bool
    iterations: int
    score: float | None = None
    bound: float | None = None


class _Constraint(msgspec.Struct, array_like=True, forbid_unknown_fields=True):
    predicate: int
    argument: int
    label: str | int | None = None


class _Record(msgspec.Struct, omit_defaults=True, gc=False):
    """The shape of a sentence, with its keys in the order in which they are written."""

    id: str | int | None = None
    text: str | None = None
    offset: Annotated[int, msgspec.Meta(ge=0)] | None = None
    words: list[Any] | None = None
    spans: list[tuple[int, int]] | None = None
    tags: list[str] | None = None
    categories: list[str] | None = None
    arcs: list[_Arc] | None = None
    tops: list[int] | None = None
    decoding: _Decoding | None = None
    derivation: Any = None
    tree: list[int] | None = None
    require: list[_Constraint] | None = None
    forbid: list[_Constraint] | None = None


class _Plain(_Record):
    """The shape of a `Graph` that needs no converting, as readers and parsers make it."""

    id: str | None = None
    arcs: list[_PlainArc] | None = None  # type: ignore[assignment]
    decoding: tuple[bool, int, float, float] | None = None  # type: ignore[assignment]
    require: None = None
    forbid: None = None


_KEYS = frozenset(_Record.__struct_fields__)
_ARC_KEYS = frozenset(Arc._fields) - {"extra"}
_values_of = attrgetter(*_Record.__struct_fields__)
_BY_WORD = {"spans": "pairs", "tags": "strings", "categories": "strings", "tree": "heads"}


def read(source: Source) -> Iterator[Graph | Document | InputError]:
    """Read JSON in any of its shapes. A record with no words is left to be tokenised later."""

    def sorted_out(line: int, record: Any) -> Numbered:
        if isinstance(record, InputError):
            return line, record
        if not isinstance(record, dict):
            return line, NoTextError('expected a JSON object, such as {"text": "Hello"}', source.name, line)
        try:
            return line, record if source.column else _graph_or_record(record, source.documents)
        except InputError as error:
            return line, source.error(error.cause, line)

    return documents(starmap(sorted_out, json_values.records(source)), source, is_split=source.documents)


def _graph_or_record(record: dict[str, Any], as_documents: bool) -> Graph | dict[str, Any]:
    """Beside a text, keys such as "words" and "tags" are the user's own unless they fit it."""
    if _is_tokenised(record):
        return from_record(record)
    if as_documents or "words" in record or record.keys().isdisjoint(_KEYS - {"id", "text"}):
        return record
    try:
        return from_record(record)
    except InputError:
        if record.get("require") or record.get("forbid"):
            raise
        return record


def _is_tokenised(record: dict[str, Any]) -> bool:
    """Keywords are not the tokens of a text, which hold nearly all its letters."""
    words, text = record.get("words"), record.get("text")
    if words is None or not isinstance(text, str) or "arcs" in record:
        return words is not None
    if not (isinstance(words, list) and all(isinstance(word, str) for word in words)):
        return False
    letters = Counter(filter(str.isalpha, text.lower()))
    return 10 * (letters - Counter("".join(words).lower())).total() <= letters.total()


def from_record(record: dict[str, Any]) -> Graph:
    known = {key: value for key, value in record.items() if key in _KEYS}
    for key in ("id", "offset"):  # data frames write a column of whole numbers with gaps as floats
        if type(number := known.get(key)) is float and number.is_integer():
            known[key] = int(number)
    try:
        given = msgspec.convert(known, _Record)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise _misshapen(str(error), known) from None
    graph = Graph(given.words or [], given.tags, given.categories, tops=given.tops or [], tree=given.tree)
    graph.text, graph.spans, graph.offset = given.text, given.spans, given.offset
    graph.require, graph.forbid = _constraints(given.require), _constraints(given.forbid)
    if given.words is None:
        if given.text is None:
            raise InputError('the object needs "words" or "text"')
        graph.words, spans = tokenise(given.text)
        graph.spans = given.spans or spans
    graph.arcs = list(map(_arc, given.arcs or (), record.get("arcs") or ()))
    if account := given.decoding:
        score = -math.inf if account.score is None else account.score
        bound = math.inf if account.bound is None else account.bound
        graph.decoding = Decoding(account.exact, account.iterations, score, bound)
    if given.derivation is not None:
        graph.derivation = read_derivation(given.derivation, graph)
    graph.id = None if given.id is None else str(given.id)
    graph.extra = {key: value for key, value in record.items() if key not in known}
    if isinstance(given.id, int):  # so that it is a number again on output
        graph.extra["id"] = given.id
    _check(graph)
    return graph


def _misshapen(cause: str, record: dict[str, Any]) -> InputError:
    """msgspec ends its message with the place of the wrong value, such as `$.tags[0]`."""
    key = re.split(r"\W", cause.rpartition("$.")[2])[0]
    if key in _BY_WORD and isinstance(record.get("words"), list | tuple):
        return InputError(f'"{key}" must be a list of {len(record["words"])} {_BY_WORD[key]}, one a word')
    if key in ("require", "forbid"):
        return InputError(f'"{key}" must be a list of pairs of whole numbers, each perhaps with a label')
    return InputError(f"a value is wrong: {cause}")


def _constraints(given: list[_Constraint] | None) -> list[Constraint] | None:
    def plain(predicate: int, argument: int, label: str | int | None) -> Constraint:
        return (predicate, argument) if label is None else (predicate, argument, str(label))

    return None if given is None else list(starmap(plain, map(msgspec.structs.astuple, given)))


def _arc(arc: _Arc, record: dict[str, Any]) -> Arc:
    label = None if arc.label is None else str(arc.label)
    extra = None if record.keys() <= _ARC_KEYS else {k: v for k, v in record.items() if k not in _ARC_KEYS}
    return Arc(arc.predicate, arc.argument, label, bool(arc.long_range), arc.probability, extra)


def _check(graph: Graph) -> None:
    """Refuse what has the right types but does not fit the sentence."""
    check_words(graph.words)
    size = len(graph.words)
    for key, kind in _BY_WORD.items():
        if (values := getattr(graph, key)) is not None and len(values) != size:
            raise InputError(f'"{key}" must be a list of {size} {kind}, one a word')
    for key in ("arcs", "require", "forbid"):
        for pair in getattr(graph, key) or ():
            if not (0 <= pair[0] < size and 0 <= pair[1] < size):
                raise _out_of_range(key, pair[1] if 0 <= pair[0] < size else pair[0], size)
    for key, lowest in (("tops", 0), ("tree", -1)):
        for index in getattr(graph, key) or ():
            if not lowest <= index < size:
                raise _out_of_range(key, index, size)
    limit = math.inf if graph.text is None else len(graph.text)
    for start, end in graph.spans or ():
        if not 0 <= start <= end <= limit:
            raise InputError('"spans" must be one [start, end] a word, within "text"')
    if graph.require:
        check_constraints(graph.require, graph.forbid or ())


def _out_of_range(key: str, index: int, size: int) -> InputError:
    words = f"the sentence has {size} words, counted from 0"
    return InputError(f'"{key}" has the index {shown(index)}, out of range: {words}')


def read_derivation(value: Any, graph: Graph) -> Derivation:
    with suppress(msgspec.ValidationError, InputError):
        derivation = Derivation(tuple(starmap(Node, msgspec.convert(value, list[tuple[str, int, int]]))))
        derivation.fold(lambda *_: None, lambda *_: None)  # refuses a node that lacks its children
        has_heads = all(0 <= node.head < max(1, node.children) for node in derivation.nodes)
        if has_heads and len(derivation.categories()) == len(graph.words):
            return derivation
    raise InputError('"derivation" must list [category, children, head] in post-order, with one leaf a word')


def checked(graph: Graph) -> Graph:
    """A graph that a user may have built, in plain Python values. It is held to the rules of this format."""
    if _is_plain(graph):
        _check(graph)
        if graph.derivation is not None:
            read_derivation(graph.derivation.nodes, graph)
        return graph
    try:
        arcs = [arc if type(arc) is Arc else Arc(*arc) for arc in graph.arcs]
        result = from_record(msgspec.to_builtins(_record(graph, arcs), enc_hook=_plain))
        result.extra.update(graph.extra)
    except (TypeError, AttributeError) as error:
        raise InputError(f"a field has the wrong type: {error}") from None
    return result


def _is_plain(graph: Graph) -> bool:
    try:
        msgspec.convert(graph, _Plain, from_attributes=True)
    except msgspec.ValidationError:
        return False
    lists = graph.tags, graph.categories, graph.spans, graph.tree
    return (
        type(graph.words) is type(graph.arcs) is type(graph.tops) is list
        and set(map(type, lists)) <= {list, NoneType}
        and type(graph.extra) is dict
        and set(map(type, graph.arcs)) <= {Arc}
        and isinstance(graph.decoding, Decoding | None)
        and isinstance(graph.derivation, Derivation | None)
    )


def _record(graph: Graph, arcs: list[Arc]) -> _Record:
    record: Any = _Record(*_values_of(graph))
    has_extra = [arc for arc in arcs if arc.extra is not None]
    record.arcs = list(map(_arc_with_extra, arcs) if has_extra else starmap(_Arc, arcs))
    record.decoding = graph.decoding and _Decoding(*graph.decoding)
    record.derivation = graph.derivation and graph.derivation.nodes
    return record


def _arc_with_extra(arc: Arc) -> dict[str, Any]:
    return msgspec.to_builtins(_Arc(*arc[:5]), enc_hook=_plain) | _apart(arc.extra or {}, _ARC_KEYS)


def _apart(extra: dict[str, Any], reserved: frozenset[str]) -> dict[str, Any]:
    if clash := reserved.intersection(extra):
        raise InputError(f"the extra key {shown(min(clash))} is also the name of a field")
    return extra


def render(graph: Graph, number: int) -> str:
    record, extra = _record(graph, graph.arcs), dict(graph.extra)
    if graph.id is not None and str(name := extra.pop("id", graph.id)) == graph.id:
        record.id = name
    line = as_line(record)
    # The extra keys go into the same object, after the fields.
    return line.removesuffix("}\n") + "," + as_line(_apart(extra, _KEYS))[1:] if extra else line


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):  # numpy's scalars and arrays
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"JSON cannot hold a value of type {type(value).__name__}")


def as_line(record: dict[str, Any] | _Record) -> str:
    """One line of JSON, with null for NaN and infinity."""
    try:
        try:
            line = msgspec.json.encode(record, enc_hook=_plain).decode()
        except UnicodeEncodeError:  # a lone surrogate, which only an escape can hold
            text = json.dumps(msgspec.to_builtins(record, enc_hook=_plain))
            line = json.dumps(json.loads(text, parse_constant=lambda _: None), separators=(",", ":"))
    except (RecursionError, TypeError, ValueError) as error:
        raise InputError(f"its extra values do not fit in JSON: {error}") from error
    # Valid JSON as they stand, but many programs split lines at these.
    return line.replace("\x85", "\\u0085").replace("\u2028", "\\u2028").replace("\u2029", "\\u2029") + "\n"
