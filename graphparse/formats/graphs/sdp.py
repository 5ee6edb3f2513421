"""The SemEval 2014 and 2015 tables of semantic dependencies: a row a word, a column a predicate."""

import re
from collections.abc import Iterator
from functools import partial

from graphparse.errors import InputError, shown, warn
from graphparse.files.source import Line, Source
from graphparse.formats import checks
from graphparse.formats.attributes import lemmas_of
from graphparse.formats.checks import BLANK, as_cell, column, commented_blocks, each, keep, kept, unless_blank
from graphparse.graph import Arc, Graph

MAX_CELLS = 25_000_000  # the table grows with the square of the sentence

_HEADER = re.compile(r"#SDP 20\d\d\s*$")
_OFFICIAL_ID = re.compile(r"2[0-9]{7}")  # the only shape that the SDP toolkit's reader takes
_UNLABELLED = "?"
_TOKENS_ONLY, _BEFORE_FRAME = 4, 6  # ID FORM LEMMA POS, then TOP PRED


def read(source: Source) -> Iterator[Graph | InputError]:
    lines = (line for line in source.lines() if not _HEADER.match(line[1]))
    return each(source, commented_blocks(lines), _parse)


def _parse(block: list[Line]) -> Graph:
    comments = [line.rstrip() for _, line in block if line.startswith("#")]
    rows = _rows([item for item in block if not item[1].startswith("#")])
    _, words, lemmas, tags, *rest = map(list, zip(*rows, strict=True))
    checks.check_words(words)
    graph = Graph(words, tags=unless_blank(tags), id=comments.pop()[1:].strip() if comments else None)
    keep(graph, "sdp", {"lemmas": unless_blank(lemmas), "comments": comments})
    if not rest:
        return graph
    tops, predicates = ([word for word, flag in enumerate(flags) if flag == "+"] for flags in rest[:2])
    has_frames = len(rest) - 2 - len(predicates)
    if has_frames not in (0, 1):
        expected = f"{_BEFORE_FRAME + len(predicates)} columns (2014) or one more (2015)"
        raise InputError(f"{len(predicates)} predicates need {expected}, but there are {len(rows[0])}")
    graph.tops = tops
    graph.arcs = [
        Arc(predicate, argument, None if label == _UNLABELLED else label)
        for predicate, cells in zip(predicates, rest[2 + has_frames :], strict=True)
        for argument, cell in enumerate(cells)
        if cell != BLANK
        for label in cell.split("|")
    ]
    frames = unless_blank(rest[2]) if has_frames else None
    if frames and any(re.search(r"[\w)\]][/\\][A-Z(]", frame) for frame in frames):
        graph.categories, frames = frames, None
    idle = sorted(set(predicates) - {arc.predicate for arc in graph.arcs})
    keep(graph, "sdp", {"frames": frames, "predicates": idle}, gold=True)
    if not has_frames:
        keep(graph, "sdp", kept(graph, "sdp") | {"version": 2014})
    return graph


def _rows(lines: list[Line]) -> list[list[str]]:
    rows: list[list[str]] = []
    for number, line in lines:
        row = [cell.strip() for cell in line.strip().split("\t" if "\t" in line else None)]
        if rows and len(row) != len(rows[0]):
            raise InputError(f"expected {len(rows[0])} columns, as above, found {len(row)}", line=number)
        if len(row) != _TOKENS_ONLY and len(row) < _BEFORE_FRAME:
            raise InputError(f"expected ID, FORM, LEMMA, POS, TOP and PRED, not {shown(line)}", line=number)
        if row[0] != str(len(rows) + 1):
            raise InputError(f"expected the ID {len(rows) + 1}, not {shown(row[0])}", line=number)
        if not {"+", "-"}.issuperset(row[_TOKENS_ONLY:_BEFORE_FRAME]):
            raise InputError("TOP and PRED must each be + or -", line=number)
        rows.append([*row[:2], *(cell or BLANK for cell in row[2:])])
    if not rows:
        raise InputError("the sentence has no words")
    return rows


def frame(first: Graph | None) -> tuple[str, str]:
    return "" if first is None or _was_2014(first) else "#SDP 2015\n", ""


def _was_2014(graph: Graph) -> bool:
    return kept(graph, "sdp").get("version") == 2014


def render(graph: Graph, number: int, as_2014: bool = False) -> str:
    """Write the 2015 form, unless the sentence was read from the 2014 one."""
    size, gold = len(graph.words), kept(graph, "sdp", gold=True)
    frames = [] if as_2014 or _was_2014(graph) else [column(gold.get("frames", graph.categories), size)]
    idle = {word for word in checks.items(gold.get("predicates")) if type(word) is int and 0 <= word < size}
    predicates = {arc.predicate for arc in graph.arcs} | idle
    if size * len(predicates) > MAX_CELLS:
        raise InputError(f"its table would pass the limit of {MAX_CELLS:,} cells")
    arguments = {predicate: [BLANK] * size for predicate in sorted(predicates)}
    for arc in graph.arcs:
        cells, label = arguments[arc.predicate], as_cell(arc.label or _UNLABELLED)
        if "|" in label or label == BLANK:
            raise InputError(f"SDP cannot hold the label {shown(label)}")
        cells[arc.argument] = label if cells[arc.argument] == BLANK else f"{cells[arc.argument]}|{label}"
    flags = [
        ["+" if word in chosen else "-" for word in range(size)] for chosen in (set(graph.tops), predicates)
    ]
    texts = [graph.words, lemmas_of(graph), column(graph.tags, size), *flags, *frames]
    columns = [map(str, range(1, size + 1)), *(map(as_cell, text) for text in texts), *arguments.values()]
    name = graph.id or f"2{number:07}"
    if not _OFFICIAL_ID.fullmatch(name):
        warn("the sentences' ids are kept, but the SDP toolkit reads only those of 2 and seven digits")
    lines = [*map(as_cell, checks.comments_in(kept(graph, "sdp"))), f"#{as_cell(name)}"]
    return "\n".join([*lines, *map("\t".join, zip(*columns, strict=True))]) + "\n\n"


render_2014 = partial(render, as_2014=True)
