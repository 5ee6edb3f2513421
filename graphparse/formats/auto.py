"""CCGbank's AUTO format: an ID line, then a bracketed derivation on one line."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from graphparse.ccg.derivation import Derivation, Node
from graphparse.errors import InputError
from graphparse.formats.checks import (
    BLANK,
    as_field,
    check_words,
    column,
    is_strings,
    keep,
    kept,
    shown,
    unless_blank,
)
from graphparse.formats.source import MAX_DEPTH, Source
from graphparse.graph import Graph

_OUR_HEADER = "PARSER=graphparse NUMPARSE=1"
_HEADER = re.compile(r"ID=([^ \t]*)[ \t]*(.*)")
# Words may be or contain brackets, so a leaf is known by its five fields alone.
_FIELD = r"[ \t]+([^ \t]+)"
_TOKEN = re.compile(
    rf"[ \t]*(?:\(<L{_FIELD * 4}[ \t]+([^ \t]+?)>[ \t]*\)|\(<T{_FIELD}[ \t]+([01])[ \t]+([12])[ \t]*>|\))"
)


class Entry(NamedTuple):
    """A sentence's lines, not yet parsed. A failed parse has an ID line and no derivation."""

    id: str | None
    header: str
    line: int
    text: str


def entries(source: Source) -> Iterator[Entry]:
    pending: Entry | None = None
    for number, line in source.lines():
        line = line.strip()
        if header := _HEADER.match(line):
            if pending:
                yield pending
            pending = Entry(header[1], header[2], number, "")
        elif line and not line.startswith("#"):
            yield pending._replace(line=number, text=line) if pending else Entry(None, "", number, line)
            pending = None
    if pending:
        yield pending


def parse(entry: Entry) -> Graph:
    """Build a graph with a derivation and no arcs."""
    graph = Graph([], id=entry.id)
    aside: dict[str, object] = {"header": entry.header != _OUR_HEADER and entry.header}
    if entry.text:
        nodes, leaves = _parse_brackets(entry.text)
        categories, tags, original_tags, graph.words, indexed = map(list, zip(*leaves, strict=True))
        check_words(graph.words)
        graph.tags, graph.categories = unless_blank(tags), categories
        graph.derivation = Derivation(tuple(nodes))
        aside["original_tags"] = original_tags != tags and original_tags
        aside["indexed_categories"] = indexed != categories and indexed
    keep(graph, "auto", aside, gold=True)
    return graph


def _parse_brackets(text: str) -> tuple[list[Node], list[tuple[str, ...]]]:
    nodes: list[Node] = []
    leaves: list[tuple[str, ...]] = []
    open_nodes: list[Node] = []
    children = [0]  # how many each open node has so far, after the count of whole fragments
    position = 0
    while position < len(text):
        token = _TOKEN.match(text, position)
        if token is None:
            expected = "(<T category head children>, (<L category tag tag word category>) or )"
            raise InputError(f"expected {expected} at column {position + 1}, not {shown(text[position:])}")
        position = token.end()
        if token[6]:
            if len(open_nodes) == MAX_DEPTH:
                raise InputError(f"the derivation is nested deeper than the limit of {MAX_DEPTH:,}")
            arity = int(token[8])
            open_nodes.append(Node(token[6], arity, min(int(token[7]), arity - 1)))
            children.append(0)
            continue
        if token[1]:
            leaves.append(token.group(1, 2, 3, 4, 5))
            nodes.append(Node(token[1]))
        elif not open_nodes:
            raise InputError(f"the bracket at column {position} closes nothing")
        else:
            nodes.append(node := open_nodes.pop())
            if (found := children.pop()) != node.children:
                raise InputError(
                    f"the node {shown(node.category)} declares {node.children} children but has {found}"
                )
        children[-1] += 1
    if open_nodes:
        raise InputError(f"the derivation is cut short: {shown(open_nodes[-1].category)} is never closed")
    return nodes, leaves


def render(graph: Graph, number: int) -> str:
    """Fragments stand side by side on the derivation's line."""
    aside = kept(graph, "auto", gold=True)
    header = " ".join(str(aside.get("header", _OUR_HEADER)).split())
    text = f"ID={as_field(graph.id or str(number))} {header}\n"
    if not graph.words:
        return text
    if graph.derivation is None:
        raise InputError("the source has no CCG derivation, which AUTO needs")
    nodes, size = graph.derivation.nodes, len(graph.words)
    categories = [node.category for node in nodes if not node.children]
    if len(categories) != size:
        raise InputError(f"the derivation has {len(categories)} leaves for {size} words")
    tags = column(graph.tags, size)
    original_tags, indexed = aside.get("original_tags"), aside.get("indexed_categories")
    rows = zip(
        categories,
        tags,
        column(original_tags, size) if is_strings(original_tags, size) else tags,
        graph.words,
        column(indexed, size) if is_strings(indexed, size) else categories,
        strict=True,
    )
    return text + _brackets(nodes, [f"(<L {' '.join(map(as_field, row))}>)" for row in rows]) + "\n"


def _brackets(nodes: tuple[Node, ...], leaves: list[str]) -> str:
    """Read backwards, post-order gives a node before its children, so the text is built from its end."""
    pieces: list[str] = []
    open_nodes: list[Node] = []
    missing: list[int] = []
    for node in reversed(nodes):
        if node.children:
            pieces.append(")")
            open_nodes.append(node)
            missing.append(node.children)
            continue
        pieces.append(leaves.pop())
        while missing and missing[-1] == 1:
            missing.pop()
            done = open_nodes.pop()
            pieces.append(f"(<T {as_field(done.category or BLANK)} {done.head} {done.children}>")
        if missing:
            missing[-1] -= 1
    return " ".join(reversed(pieces))
