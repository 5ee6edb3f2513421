"""Writing CoNLL-U: a treebank's sentence as it was read, and any other graph in a form that validates."""

import re
import unicodedata
from collections import Counter, deque
from functools import partial
from typing import Any, NamedTuple

from graphparse.formats.attributes import lemmas_of
from graphparse.formats.checks import BLANK, as_cell, column, comments_in, is_strings, items, kept
from graphparse.formats.graphs import conllu
from graphparse.graph import Graph
from graphparse.text.lemmas import lemmas
from graphparse.text.universal import RELATIONS, UPOS
from graphparse.text.upos import universal_tags

_ENHANCED_LABEL = re.compile(r"([a-z]+)(:[a-z]+)?(:[^\W\d_]+(_[^\W\d_]+)*)?(:[a-z]+)?")

Edge = tuple[str, str]  # the head's ID and the label


class _Analysis(NamedTuple):
    """For each word: HEAD, DEPREL, DEPS, and its true edges if DEPS cannot show them."""

    heads: list[str]
    relations: list[str]
    deps: list[list[Edge]]
    overrides: list[list[Edge] | None]


def render(graph: Graph, number: int, as_ud: bool = False) -> str:
    """`as_ud` makes DEPS legal UD whatever the labels are."""
    size, source = len(graph.words), kept(graph, "conllu")
    gold = kept(graph, "conllu", gold=True)
    if not is_strings(gold.get("relations"), size) or (graph.tree is None and not gold.get("no_tree")):
        gold = {}
    analysis = _as_read(graph, gold) if gold else _completed(graph, as_ud or bool(source))
    upos, xpos = _tags(graph, source)
    known = lemmas_of(graph)
    if not gold and (universal := universal_tags(xpos, guessed := lemmas(graph.words, xpos))):
        known, upos = _filled(known, guessed), _filled(upos, universal)
    rows = zip(
        map(str, range(1, size + 1)),
        graph.words,
        known,
        upos,
        xpos,
        column(source.get("feats"), size),
        analysis.heads,
        analysis.relations,
        [_join(edges, "|") for edges in analysis.deps],
        _misc(graph, source, analysis.overrides),
        strict=True,
    )
    others = _rows(source.get("ranges"), conllu.RANGE) + _rows(gold.get("empty_nodes"), conllu.EMPTY_NODE)
    lines = _comments(graph, source, None if gold else str(number))
    if not gold and graph.tree is None:
        lines.append(conllu.MADE_UP_TREE)
    for row in sorted([*rows, *others], key=lambda row: _place(row[0])):
        lines.append("\t".join(map(as_cell, row)))
    return unicodedata.normalize("NFC", "\n".join(lines)) + "\n\n"


render_ud = partial(render, as_ud=True)


def _filled(cells: list[str], guesses: list[str]) -> list[str]:
    return [guess if cell == BLANK else cell for cell, guess in zip(cells, guesses, strict=True)]


def _place(name: str) -> tuple[int, int]:
    """A range precedes its first word, and an empty node follows the word that it is named after."""
    if "-" in name:
        return int(name.partition("-")[0]), -1
    word, _, node = name.partition(".")
    return int(word), int(node or 0)


def _rows(rows: Any, pattern: re.Pattern[str]) -> list[list[str]]:
    return [row for row in items(rows) if is_strings(row, 10) and pattern.match(row[0])]


def _join(edges: list[Edge], separator: str) -> str:
    return separator.join(f"{head}:{label}" for head, label in edges) or BLANK


def _escape(text: str) -> str:
    return re.sub(r"\s", "%20", text.replace("%", "%25").replace("|", "%7C"))


def _comments(graph: Graph, source: dict[str, Any], default_id: str | None) -> list[str]:
    """The source's comments in their order, with the id and text as they are now."""
    name, text = graph.id, graph.text
    if default_id:  # the validator wants a text, and an id with no spaces
        name = "_".join((name or default_id).split())
        text = text or (None if source else " ".join(graph.words))
    name, text = (value and " ".join(value.splitlines()).strip() for value in (name, text))
    current = {"sent_id": name, "text": text}
    lines = []
    for line in comments_in(source):
        if (match := conllu.METADATA.match(line)) and match[1] in current:
            value = current.pop(match[1])
            if (value or "") != match[2].rstrip():
                line = f"# {match[1]} = {value}" if value else ""
        if line:
            lines.append(" ".join(line.splitlines()))
    if conllu.BARE_ID.match(f"#{name}") and f"#{name}" in lines:
        current.pop("sent_id", None)
    return lines + conllu.metadata(current.get("sent_id"), current.get("text"))


def _tags(graph: Graph, source: dict[str, Any]) -> tuple[list[str], list[str]]:
    size = len(graph.words)
    tags = [re.sub(r"\s", BLANK, tag) for tag in column(graph.tags, size)]
    upos = column(source.get("upos"), size)
    if (source.get("tags_are_upos") or not source) and (tags == upos or UPOS.issuperset(tags)):
        return tags, [BLANK] * size
    return upos, tags


def _misc(graph: Graph, source: dict[str, Any], overrides: list[list[Edge] | None]) -> list[str]:
    size = len(graph.words)
    cells = [[] if cell == BLANK else [cell] for cell in column(source.get("misc"), size)]
    if graph.spans and not source:
        for cell, (_, end), (start, _) in zip(cells, graph.spans, graph.spans[1:], strict=False):
            if end == start:
                cell.append("SpaceAfter=No")
    for cell, category, edges in zip(cells, column(graph.categories, size), overrides, strict=True):
        if category != BLANK:
            cell.append(conllu.CATEGORY + _escape(category))
        if edges is not None:
            cell.append(
                conllu.ARCS + _join([(head, label.replace(",", "%2C")) for head, label in edges], ",")
            )
    return ["|".join(cell) for cell in cells]


def _incoming(graph: Graph) -> list[list[Edge]]:
    edges: list[list[Edge]] = [[] for _ in graph.words]
    for top in graph.tops:
        edges[top].append(("0", "root"))
    for arc in graph.arcs:
        edges[arc.argument].append((str(arc.predicate + 1), _escape(arc.label or BLANK)))
    return edges


def _sorted(edges: list[Edge]) -> list[Edge]:
    return edges if len(edges) < 2 else sorted(set(edges), key=lambda edge: (_place(edge[0]), edge[1]))


def _as_read(graph: Graph, gold: dict[str, Any]) -> _Analysis:
    size, edges = len(graph.words), _incoming(graph)
    heads = [str(head + 1) for head in graph.tree] if graph.tree else [BLANK] * size
    by_id = {str(index): incoming for index, incoming in enumerate(edges, 1)}
    nodes = {"0"} | {row[0] for row in _rows(gold.get("empty_nodes"), conllu.EMPTY_NODE)}
    for edge in items(gold.get("edges")):
        if is_strings(edge, 3) and edge[0] in by_id and edge[1] in nodes:
            incoming = by_id[edge[0]]
            if edge[1] == "0" and ("0", "root") in incoming:
                incoming.remove(("0", "root"))
            incoming.append((edge[1], edge[2]))
    if gold.get("no_deps") and edges == [[edge] for edge in zip(heads, gold["relations"], strict=True)]:
        edges = [[]] * size
    return _Analysis(heads, gold["relations"], list(map(_sorted, edges)), [None] * size)


def _completed(graph: Graph, as_ud: bool) -> _Analysis:
    """Add the basic tree that tools insist on. For UD, also make DEPS connected and its labels legal."""
    edges = list(map(_sorted, _incoming(graph)))
    spanning = spanning_tree(graph)
    heads = [str(head + 1) for head in (spanning if graph.tree is None else graph.tree)]
    relations = [_relation(head, incoming) for head, incoming in zip(heads, edges, strict=True)]
    deps = edges
    if as_ud or all(_is_universal(arc.label or "") for arc in graph.arcs):
        deps = [_legal(word, incoming, spanning[word]) for word, incoming in enumerate(edges)]
    overrides = [None if true == legal else true for true, legal in zip(edges, deps, strict=True)]
    return _Analysis(heads, relations, deps, overrides)


def _is_universal(label: str) -> bool:
    match = _ENHANCED_LABEL.fullmatch("".join(c for c in label if unicodedata.category(c)[0] != "M"))
    return match is not None and label.islower() and (match[1] in RELATIONS or match[1] in ("ref", "root"))


def _legal(word: int, edges: list[Edge], parent: int) -> list[Edge]:
    edges = [edge for edge in edges if edge[0] != str(word + 1)]
    legal = [(head, label if _is_universal(label) else "dep") for head, label in edges]
    if all(head not in ("0", str(parent + 1)) for head, _ in legal):
        legal.append((str(parent + 1), "dep" if parent >= 0 else "root"))
    return _sorted(legal)


def _relation(head: str, edges: list[Edge]) -> str:
    names = (label.partition(":")[0] for other, label in edges if other == head)
    return "root" if head == "0" else next((name for name in names if name in RELATIONS), "dep")


def spanning_tree(graph: Graph) -> list[int]:
    """Follow arcs breadth first from the first top. What they do not reach hangs from that top."""
    arguments: list[list[int]] = [[] for _ in graph.words]
    for arc in graph.arcs:
        arguments[arc.predicate].append(arc.argument)
    governed = Counter(arc.argument for arc in graph.arcs)
    starts = sorted(range(len(arguments)), key=lambda word: (word in governed, -len(arguments[word])))
    starts = [*graph.tops, *starts]
    heads: dict[int, int] = {}
    for start in starts:
        if start in heads:
            continue
        heads[start] = starts[0] if heads else -1
        queue = deque([start])
        while queue:
            for argument in arguments[word := queue.popleft()]:
                if argument not in heads:
                    heads[argument] = word
                    queue.append(argument)
    return [heads[word] for word in range(len(arguments))]
