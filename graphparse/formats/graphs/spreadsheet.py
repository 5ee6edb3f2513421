"""Writing CSV and TSV, in which the user's text stays text; and a graph's arcs as such rows, one each."""

import csv
import json
import re
from collections.abc import Iterable
from functools import partial
from typing import Any

from graphparse.formats.graphs.interop import arc_rows
from graphparse.graph import Arc, Graph

SEPARATORS = {"csv": ",", "tsv": "\t"}

_FORMULA = re.compile(r"(?!-\d+(?:\.\d+)?\Z)\s*[=+@-]")
_ORIGIN = ("source", "document")
_ARC_COLUMNS = (*_ORIGIN, *arc_rows(Graph(["", ""], arcs=[Arc(0, 1)]))[0])


class _Lines(list[str]):
    def write(self, line: str) -> None:
        """The writer quotes only the line breaks that its own terminator has, so that has both."""
        self.append(line[:-2] + "\n")


def lines(rows: Iterable[Iterable[Any]], separator: str) -> str:
    written = _Lines()
    cells = ([None if value is None else _cell(value) for value in row] for row in rows)  # most are empty
    csv.writer(written, delimiter=separator, lineterminator="\r\n").writerows(cells)
    return "".join(written)


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return f"'{value}" if not value[:1].isalpha() and _FORMULA.match(value) else value
    if type(value) in (int, float):
        return value
    return "true" if value is True else "false" if value is False else as_json(value)


def as_json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)


def _arcs(graph: Graph, number: int, separator: str) -> str:
    origin = [graph.extra.get(key) for key in _ORIGIN]
    named = (row | {"sentence": graph.id or number} for row in arc_rows(graph))
    return lines(([*origin, *row.values()] for row in named), separator)


render_csv, render_tsv = partial(_arcs, separator=","), partial(_arcs, separator="\t")
CSV = lines([_ARC_COLUMNS], ","), ""
TSV = lines([_ARC_COLUMNS], "\t"), ""
