"""CCGbank's PARG format: a block of predicate-argument rows for each sentence."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from graphparse.errors import InputError, shown
from graphparse.files.source import Line, Source
from graphparse.formats.checks import BLANK, as_field, fields, number_in
from graphparse.graph import Arc, Graph

MAX_WORDS = 1_000_000  # a block's header alone sets the sentence's length

_OPENING = re.compile(r'<s(?:\s+id="(.*)")?\s*>\s*(\S*)$')
_CLOSINGS = ("<\\s>", "</s>")
_UNCLOSED = "the block is cut short: it has no closing <\\s>"
_BOUNDED, _UNBOUNDED = "<XB>", "<XU>"
_ESCAPES = re.compile(r"-[LR][RSC]B-|[\\()\[\]{}]")


class Block(NamedTuple):
    """A sentence's lines, not yet parsed."""

    id: str | None
    line: int
    last_index: str
    rows: list[Line]
    fault: str | None


def blocks(source: Source) -> Iterator[Block]:
    block: Block | None = None
    for number, line in source.lines():
        line = line.strip()
        if opening := _OPENING.match(line):
            if block:
                yield block
            block = Block(opening[1], number, opening[2], [], _UNCLOSED)
        elif not line or line.startswith("#"):
            continue
        elif block is None:
            block = Block("", number, "", [], f'expected <s id="..."> and a number, not {shown(line)}')
        elif line in _CLOSINGS:
            yield Block(*block[:-1], fault=None) if block.fault == _UNCLOSED else block
            block = None
        else:
            block.rows.append((number, line))
    if block:
        yield block


def parse(block: Block, sentence: Graph | None = None) -> Graph:
    """Give a sentence the block's arcs, if their words agree. A block alone names only the words in arcs."""
    if block.fault:
        raise InputError(block.fault, line=block.line)
    fill = sentence is None
    if sentence is None:
        size = number_in(block.last_index, 0, MAX_WORDS, "the last word's index", block.line) + 1
        sentence = Graph([BLANK] * size, categories=[BLANK] * size, id=block.id)
    words, categories = sentence.words, sentence.categories or []
    for number, line in block.rows:
        row = fields(line)
        if len(row) < 6 or row[6:] not in ([], [_BOUNDED], [_UNBOUNDED]):
            expected = "argument index, predicate index, category, slot, two words, and perhaps <XB> or <XU>"
            raise InputError(f"expected {expected}, not {shown(' '.join(row))}", line=number)
        argument = number_in(row[0], 0, len(words) - 1, "the argument's index", number)
        predicate = number_in(row[1], 0, len(words) - 1, "the predicate's index", number)
        number_in(row[3], 0, 999, "the slot", number)
        for index, word in ((argument, row[4]), (predicate, row[5])):
            if fill and words[index] == BLANK and word.strip():
                words[index] = word
            elif word != words[index] and bare_word(word) != bare_word(words[index]):
                other = f"{shown(words[index])} {'in an earlier row' if fill else 'in the AUTO file'}"
                raise InputError(f"word {index} is {shown(word)} here but {other}", line=number)
        if fill and categories[predicate] == BLANK:
            categories[predicate] = row[2]
        extra: dict[str, Any] = {}
        if row[2] != categories[predicate]:
            extra["category"] = row[2]
        if row[6:] == [_UNBOUNDED]:
            extra["unbounded"] = True
        sentence.arcs.append(Arc(predicate, argument, row[3], len(row) > 6, None, extra or None))
    return sentence


def bare_word(word: str) -> str:
    """Tools differ in how they escape brackets and slashes."""
    return _ESCAPES.sub("", word).casefold()


def check_slots(graph: Graph, format: str) -> list[str]:
    """The categories of a graph whose arcs are CCG dependencies. Any other graph is refused."""
    if graph.categories is None:
        raise InputError(f"the source has no CCG categories, which {format} needs")
    if not all(re.fullmatch("[0-9]{1,3}", arc.label or "") for arc in graph.arcs):
        raise InputError(f"the arcs are not labelled with CCG slots, which {format} needs")
    return graph.categories


def render(graph: Graph, number: int) -> str:
    categories = check_slots(graph, "PARG")
    words = list(map(as_field, graph.words))
    lines = [f'<s id="{as_field(graph.id or str(number))}"> {len(words) - 1}']
    for predicate, argument, slot, long_range, _, extra in graph.arcs:
        extra = extra or {}
        category = as_field(str(extra.get("category", categories[predicate])))
        mark = "" if not long_range else " " + (_UNBOUNDED if extra.get("unbounded") else _BOUNDED)
        lines.append(
            f"{argument} \t {predicate} \t {category} \t {slot} \t {words[argument]} {words[predicate]}{mark}"
        )
    return "\n".join([*lines, _CLOSINGS[0], ""])
