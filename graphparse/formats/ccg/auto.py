"""CCGbank's AUTO format: an ID line, then a bracketed derivation on one line.

The extended form of EasyCCG and depccg, with rule names, lemmas, entities and chunks, is here too.
"""

import math
import re
from array import array
from collections.abc import Iterator
from typing import NamedTuple

from graphparse.ccg.derivation import Derivation, Node
from graphparse.ccg.normalisation import mark_conjuncts
from graphparse.errors import InputError, shown
from graphparse.files.source import MAX_DEPTH, Source
from graphparse.formats.attributes import from_columns
from graphparse.formats.ccg.analyses import analyses, tokens
from graphparse.formats.ccg.outcomes import is_failure
from graphparse.formats.checks import BLANK, as_field, column, is_strings, keep, kept
from graphparse.graph import Graph

_OUR_HEADER = "PARSER=graphparse NUMPARSE=1"
_FAILED_HEADER = "PARSER=graphparse NUMPARSE=0"
_CANDC_HEADER = "PARSER=GOLD NUMPARSE=1"  # CCGbank's too, but its ids are not plain numbers
_HEADER = re.compile(r"ID=([^ \t]*?(?=,[ \t]+log prob)|[^ \t]*)[ \t]*(.*)")
_SCORE = re.compile(r"log probability=(-?[0-9]{1,20}(?:\.[0-9]+)?|-inf)")
_FAILURE = re.compile(
    r"\(<L NP (?:NN NN fail N|(?:POS POS FAILED|XX XX FAILED|FAILED(?: XX| FAILED)(?: XX){3}) NP)>\)"
)
# Words may be or contain brackets, so a leaf is known by its fields alone: five, or seven if extended.
_FIELD = r"[ \t]+[^ \t]+"
_TOKEN = re.compile(
    rf"[ \t]*(?:\(<L(?P<leaf>(?:{_FIELD}){{4}}(?:(?:{_FIELD}){{2}})??{_FIELD}?)>[ \t]*\)"
    rf"|\(<T(?P<category>{_FIELD})(?:{_FIELD})??[ \t]+(?P<head>[01])[ \t]+(?P<children>[12])[ \t]*>|\))"
)
_COORDINATOR = re.compile(r"\\[^<>]*>[ \t]*\(<[LT][ \t]+(?:conj|[,;])[ \t]")  # the first child of a functor
_SPACES = re.compile(r"[ \t]+")
_LEAVES = {
    5: ("category", "tag", "original_tags", "word", "indexed_categories"),
    7: ("category", "word", "lemma", "tag", "entity", "chunk", "indexed_categories"),
}


class Block(NamedTuple):
    """A sentence's lines, not yet parsed. An empty sentence has an ID line and no derivation."""

    id: str | None
    header: str
    line: int
    text: str

    @property
    def score(self) -> float | None:
        """As depccg gives it."""
        return float(match[1]) if (match := _SCORE.search(self.header)) else None

    @property
    def has_failed(self) -> bool:
        """EasyCCG and depccg print a made-up word for a sentence that they fail on, or else nothing."""
        if not self.text:
            return self.header != _OUR_HEADER
        return self.score == -math.inf or (self.score is None and _FAILURE.fullmatch(self.text) is not None)

    @property
    def is_the_only_parse(self) -> bool:
        return self.header.endswith("NUMPARSE=1")


def entries(source: Source) -> Iterator[Block]:
    pending: Block | None = None
    gaps = _Gaps()
    for number, line in source.lines():
        line = line.strip()
        if header := _HEADER.match(line):
            if pending:
                yield pending
            pending = Block(header[1], header[2], number, "")
            yield from gaps.before(pending)
        elif not line:
            gaps.blank_lines.append(number)
        elif not line.startswith("#"):
            yield pending._replace(line=number, text=line) if pending else Block(None, "", number, line)
            pending = None
    if pending:
        yield pending
    yield from gaps.at_end()


class _Gaps:
    """For a sentence that it fails on, C&C prints a blank line and skips a number."""

    def __init__(self) -> None:
        self.blank_lines = array("q")
        self._last = 0
        self._is_candc = True  # so far, the ids count up and every blank line has been a failure

    def before(self, entry: Block) -> Iterator[Block]:
        counts = entry.header == _CANDC_HEADER and re.fullmatch("[0-9]{1,9}", str(entry.id))
        number = int(str(entry.id)) if counts else 0
        missing = number - self._last - 1
        self._is_candc &= missing == len(self.blank_lines)
        if 0 < missing <= len(self.blank_lines):
            yield from self._failures(missing)
        self._last = number
        del self.blank_lines[:]

    def at_end(self) -> Iterator[Block]:
        return self._failures(len(self.blank_lines) if self._is_candc and self._last else 0)

    def _failures(self, count: int) -> Iterator[Block]:
        for number, line in enumerate(self.blank_lines[:count], self._last + 1):
            yield Block(str(number), _CANDC_HEADER, line, "")


def parse(entry: Block) -> Graph:
    """Build a graph with a derivation and no arcs."""
    graph = Graph([])
    aside: dict[str, object] = {"header": entry.header != _OUR_HEADER and entry.header}
    if entry.text:
        nodes, leaves = _parse_brackets(entry.text)
        if len(set(map(len, leaves))) > 1:
            raise InputError("some leaves have five fields and others seven")
        columns = dict(zip(_LEAVES[len(leaves[0])], map(list, zip(*leaves, strict=True)), strict=True))
        original_tags, indexed = columns.pop("original_tags", None), columns.pop("indexed_categories")
        graph = from_columns(columns.pop("word"), columns)
        graph.derivation = Derivation(tuple(nodes))
        if "[conj]" not in entry.text and _COORDINATOR.search(entry.text):
            graph.derivation = mark_conjuncts(graph.derivation)
        aside["placeholder"] = graph.tags is None and columns["tag"][0] != BLANK and columns["tag"][0]
        aside["original_tags"] = original_tags != columns["tag"] and original_tags
        aside["indexed_categories"] = indexed != graph.categories and indexed
    graph.id = entry.id
    keep(graph, "auto", aside, gold=True)
    return graph


def _parse_brackets(text: str) -> tuple[list[Node], list[list[str]]]:
    nodes: list[Node] = []
    leaves: list[list[str]] = []
    open_nodes: list[Node] = []
    children = [0]  # how many each open node has so far, after the count of whole fragments
    position = 0
    while position < len(text):
        token = _TOKEN.match(text, position)
        if token is None:
            expected = "(<T category head children>, (<L category tag tag word category>) or )"
            raise InputError(f"expected {expected} at column {position + 1}, not {shown(text[position:])}")
        position = token.end()
        if token["category"]:
            if len(open_nodes) == MAX_DEPTH:
                raise InputError(f"the derivation is nested deeper than the limit of {MAX_DEPTH:,}")
            arity = int(token["children"])
            open_nodes.append(Node(token["category"].strip(" \t"), arity, min(int(token["head"]), arity - 1)))
            children.append(0)
            continue
        if token["leaf"]:
            leaves.append(leaf := _SPACES.split(token["leaf"])[1:])
            leaf[0] = leaf[0].replace("[X]", "")  # C&C spells out the variable that CCGbank leaves implied
            nodes.append(Node(leaf[0]))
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
    """Fragments stand side by side on the derivation's line. Each of the n best repeats the ID line."""
    aside = kept(graph, "auto", gold=True)
    header = " ".join(str(aside.get("header", _FAILED_HEADER if is_failure(graph) else _OUR_HEADER)).split())
    text = f"ID={as_field(graph.id or str(number))}{'' if header.startswith(',') else ' '}{header}\n"
    if not graph.words:
        return text
    (best, _), *rivals = analyses(graph)
    placeholder = {"placeholder": aside.get("placeholder")}
    lines = [_line(graph, best, aside), *(_line(graph, each.derivation, placeholder) for each in rivals)]
    return "".join(text + line for line in lines)


def _line(graph: Graph, derivation: Derivation, aside: dict[str, object]) -> str:
    categories, size = derivation.categories(), len(graph.words)
    tags = column(graph.tags or [aside.get("placeholder")] * size, size)
    original_tags, indexed = aside.get("original_tags"), aside.get("indexed_categories")
    rows = zip(
        categories,
        tags,
        column(original_tags, size) if is_strings(original_tags, size) else tags,
        graph.words,
        column(indexed, size) if is_strings(indexed, size) else categories,
        strict=True,
    )
    leaves = [f"(<L {' '.join(map(as_field, row))}>)" for row in rows]

    def branch(node: Node, children: list[str]) -> str:
        return f"(<T {as_field(node.category or BLANK)} {node.head} {node.children}> {' '.join(children)} )"

    return " ".join(derivation.fold(lambda _, word: leaves[word], branch)) + "\n"


def render_extended(graph: Graph, number: int) -> str:
    """Each of the n best repeats the ID line. That holds nothing else, or ccg2lambda could not read it."""
    header = f"ID={as_field(graph.id or str(number))}\n"
    if not graph.words:
        return header
    words, texts = tokens(graph), []
    for analysis in analyses(graph):
        pieces = []
        for node, _, descending in analysis.tree().walk():
            if node.children:
                opening = f"(<T {node.category} {node.use.rule.candc} {node.head} {len(node.children)}>"
                pieces.append(opening if descending else ")")
            elif descending:
                word, lemma, tag, chunk, entity = map(as_field, words[node.start])
                pieces.append(f"(<L {node.category} {word} {lemma} {tag} {entity} {chunk} {node.category}>)")
        texts.append(f"{header}{' '.join(pieces)}\n")
    return "".join(texts)
