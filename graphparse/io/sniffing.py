"""Telling a format from the first lines."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from graphparse.documents.columns import folded
from graphparse.files import foreign
from graphparse.files.compression import unzipped
from graphparse.files.source import Source
from graphparse.formats.plain.tagged import CANDC_HEADER
from graphparse.io.registry import FORMATS, Format, by_extension

SAMPLE = 20  # lines

_COMMENT = re.compile(r"[#%](?!SDP |\S*[|/_]\S+(\s|$)(?!\s*=))")


def format_of(source: Source) -> tuple[Format, bool]:
    """The format that the name announces, else the content's, and whether that was a guess."""
    path = Path(source.name)
    stated = by_extension(path)
    if unzipped(path).suffix.lower() == ".conll" and by_content(source).name == "vertical":
        stated = None  # each of the shared tasks had its own columns
    is_commented = stated is FORMATS["tsv"] and next(source.peek(), "").startswith("#")
    if is_commented and by_content(source).name in ("conllu", "sdp"):
        stated = None
    if stated and not stated.reader and stated.extensions[0] in foreign.EXTENSIONS:
        stated = None  # most .tex files, say, are not our output
    return (stated, False) if stated else (by_content(source), True)


def by_content(source: Source) -> Format:
    """The first line decides, unless most of the next ones disagree. A pipe does not wait for those."""
    first = next(_content(source), None)
    if first is None:
        return FORMATS["text"]
    found = _match(first, source)
    if found.name == "text" and first.startswith("1\t"):  # a table that only the comment above it names
        found = _match(next(line for line in source.peek() if line.strip()).strip(), source)
    if source.is_live or found.name not in ("text", "tagged"):
        return found
    lines = list(islice(_content(source), SAMPLE))
    names = [_match(line, None).name for line in lines]
    name, count = Counter(names).most_common(1)[0]
    if name == "text" and found.name == "tagged" and "|" in first:  # prose has slashes, but hardly bars
        return found
    return FORMATS[name] if 2 * count > len(lines) else found


def _match(line: str, source: Source | None) -> Format:
    """A format that needs confirming is found only with the `source` that the line opens."""
    for row in FORMATS.values():
        if not (row.signature and re.match(row.signature, line)):
            continue
        if not row.confirmer or (source and row.confirms(islice(_content(source), SAMPLE))):
            return row
    return FORMATS["text"]


def _content(source: Source) -> Iterator[str]:
    """The lines that are neither blank nor comments. On a pipe they end where prose would be answered."""
    started = False
    for line in source.peek():
        line = line.strip().lstrip("\ufeff")
        if not line:
            if started and source.is_live:
                return
            continue
        started = not CANDC_HEADER.match(line)
        if not _COMMENT.match(line[:200]):
            yield line[:2000].rsplit(None, 1)[0] if len(line) > 2000 else line


def has_column(source: Source) -> bool:
    """Whether a column was named, and is meant for this source. A folder may hold prose beside its tables."""
    if source.column is None or source.path is None or source.is_live:
        return source.column is not None
    cells = (cell for line in islice(source.peek(), SAMPLE) for cell in re.split(r"[,;\t|]", line[:2000]))
    return folded(source.column) in map(folded, cells)
