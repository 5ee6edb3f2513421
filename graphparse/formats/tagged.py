"""One sentence a line, as word/TAG, word_TAG, or word|TAG with further fields such as a category."""

import re
from collections.abc import Iterator, Sequence

from graphparse.errors import InputError
from graphparse.formats.attributes import Columns, fits, from_columns
from graphparse.formats.checks import BLANK, as_field, each, fields, shown
from graphparse.formats.sniffing import CANDC_HEADER
from graphparse.formats.source import Source
from graphparse.graph import Graph

_SEPARATORS = "|/_"
_WITH_CATEGORY = re.compile(r".\|[A-Z$_]*\|\(*(?:S|NP|N|PP)(?:[\[\\/][^|]*)?$")
# What may follow a word between bars. The first layout that fits is taken, and else a lone tag.
_LAYOUTS = [
    layout.split()
    for layout in (
        "lemma tag chunk entity category",  # C&C
        "lemma tag chunk entity",
        "lemma tag entity chunk",  # depccg
        "tag chunk entity",
        "lemma tag entity",
        "lemma tag category",
        "tag entity",  # EasyCCG
        "tag chunk",
        "lemma tag",
        "tag category",
    )
]


def read(source: Source) -> Iterator[Graph | InputError]:
    return each(source, _after_header(source), Lines().parse)


class Lines:
    """Parses the lines of one file. Where a line can be read in two ways, the file's habit settles it."""

    def __init__(self) -> None:
        self._separators = _SEPARATORS
        self._layout: list[str] = []

    def parse(self, line: str) -> Graph:
        tokens = fields(line)
        if not tokens:
            return Graph([], tags=[])
        separator = _separator(tokens, self._separators)
        words, columns = (separator == "|" and self._columns(tokens)) or _split(tokens, separator)
        graph = from_columns(words, columns)
        self._separators, self._layout = separator + _SEPARATORS.replace(separator, ""), list(columns)
        return graph

    def _columns(self, tokens: list[str]) -> tuple[Sequence[str], Columns] | None:
        """Split from the right, since a word may contain a bar."""
        most = min(token.count("|") for token in tokens)
        layouts = (layout for layout in _LAYOUTS if len(layout) <= most)
        for layout in sorted(layouts, key=lambda layout: (-len(layout), layout != self._layout)):
            words, *values = zip(*(token.rsplit("|", len(layout)) for token in tokens), strict=True)
            columns = dict(zip(layout, values, strict=True))
            if all(words) and fits(words, columns, expected=layout == self._layout):
                return words, columns
        return None


def _after_header(source: Source) -> Iterator[tuple[int, str]]:
    """The C&C tools start a file with comments and one blank line."""
    lines = source.lines()
    for number, line in lines:
        if number == 1 and CANDC_HEADER.match(line):
            number, line = next((item for item in lines if not item[1].startswith("# ")), (0, ""))
            if not line.strip():
                continue
        yield number, line


def _separator(tokens: list[str], separators: str) -> str:
    for separator in separators:
        if all(separator in token for token in tokens):
            return separator
    return max(separators, key=lambda separator: sum(separator in token for token in tokens))


def _split(tokens: list[str], separator: str) -> tuple[Sequence[str], Columns]:
    """Split at the last separator, since a word may contain one and a tag may not."""
    words, tags = [], []
    for position, token in enumerate(tokens, 1):
        word, found, tag = token.rpartition(separator)
        if not (word and tag):
            lack = "word" if found and tag else "tag"
            raise InputError(f"token {position}, {shown(token)}, has no {lack}: expected word{separator}TAG")
        if separator == "|" and _WITH_CATEGORY.search(token):
            cause = "has a category, so the others need one too: write word|TAG|_ for a word that is free"
            raise InputError(f"token {position}, {shown(token)}, {cause}")
        words.append(word)
        tags.append(tag)
    return words, {"tag": tags}


def render(graph: Graph, number: int) -> str:
    if graph.words and graph.tags is None and graph.categories is None:
        raise InputError("the source has no tags; write tokens instead, or parse it first")
    columns = [graph.tags or [BLANK] * len(graph.words), *([graph.categories] if graph.categories else [])]
    if any("|" in value for values in columns for value in values):
        raise InputError("a tag or category contains '|', which this format cannot hold")
    rows = zip(graph.words, *columns, strict=True)
    return " ".join("|".join(as_field(value or BLANK) for value in row) for row in rows) + "\n"
