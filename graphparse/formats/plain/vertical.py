"""One word a line with its tag and other columns, as in CoNLL-2003. A blank line ends a sentence."""

import re
from collections.abc import Iterator

from graphparse.errors import InputError, shown
from graphparse.files.source import Line, Source
from graphparse.formats.attributes import by_name, from_columns
from graphparse.formats.checks import each, fields
from graphparse.graph import Graph

_DOCUMENT = "-DOCSTART-"
_LAST_WORD = "SENT"  # TreeTagger's tag, which it prints instead of a blank line
_COMMENT = re.compile(r"#\s*[\w.]+ = ")
_KNOWN = re.compile(
    r"CC|CD|DT|EX|FW|IN|JJ[RS]?|MD|NN[PS]*|NPS?|PDT|POS|P[R]?P\$?|RB[RS]?|RP|TO|UH|V[BHV][DGNPZ]?|WDT|WP\$?|WRB"
    r"|ADJ|ADP|ADV|AUX|[CS]CONJ|DET|INTJ|NOUN|NUM|PART|PRON|PROPN|PUNCT|SYM|VERB|O|[BIESLU]-[A-Za-z]{2,}"
)


def read(source: Source) -> Iterator[Graph | InputError]:
    habit: list[str] = []

    def parse(block: list[Line]) -> Graph:
        nonlocal habit
        rows = [_cells(line) for _, line in block]
        for (number, line), row in zip(block, rows, strict=True):
            if len(row) != len(rows[0]):
                raise InputError(f"expected {len(rows[0])} columns, as above, not {shown(line)}", line=number)
        words, *values = zip(*rows, strict=True)
        if (columns := by_name(words, values, habit)) is None:
            if len(values) > 1:
                raise InputError("after the word, expected a tag, and perhaps a lemma, a chunk and an entity")
            columns = {"tag": values[0]}
        habit = list(columns)
        return from_columns(words, columns)

    return each(source, _sentences(source), parse)


def _sentences(source: Source) -> Iterator[tuple[int, list[Line]]]:
    block: list[Line] = []
    for number, line in source.lines():
        is_break = not line.strip() or line.startswith(_DOCUMENT)
        if not is_break and not _COMMENT.match(line):
            block.append((number, line))
        if block and (is_break or _cells(line)[1:2] == [_LAST_WORD]):
            yield block[0][0], block
            block = []
    if block:
        yield block[0][0], block


def _cells(line: str) -> list[str]:
    line = line.strip()
    return [cell.strip() for cell in re.split(r"\t+", line)] if "\t" in line else fields(line)


def confirm(lines: Iterator[str]) -> bool:
    """Short lines of prose can end in capitals too, so most rows must have a well-known tag."""
    rows: list[list[str]] = []
    for line in lines:
        if line.startswith(_DOCUMENT):
            return True
        if not rows or len(_cells(line)) == len(rows[0]):
            rows.append(_cells(line))
        elif len(rows) < 3:  # a later one is a fault for the reader to report
            return False
    if len(rows) < 2 and "\t" not in line:
        return False
    known = sum(" " not in row[0] and any(map(_KNOWN.fullmatch, row[1:3])) for row in rows)
    words, *values = zip(*rows, strict=True)
    columns = by_name(words, values, ())
    has_layout = len(values) == 1 or (columns is not None and "category" not in columns)
    return 2 * known >= len(rows) and has_layout
