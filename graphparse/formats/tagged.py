"""One sentence a line, as word|TAG, C&C's word|TAG|category, word/TAG or word_TAG."""

import re
from collections.abc import Iterator

from graphparse.errors import InputError
from graphparse.formats.checks import BLANK, as_field, check_words, each, fields, shown, unless_blank
from graphparse.formats.sniffing import CANDC_HEADER
from graphparse.formats.source import Source
from graphparse.graph import Graph

_SEPARATORS = "|/_"
_CATEGORY = re.compile(r"[(]*(?:S|NP|N|PP)(?:$|[\[\\/)])|conj$|[LR](?:RB|QU)$|[.,;:_]$|.*\w[\\/][\w(]")
_TAG = re.compile(r"[^a-z]+$")


def read(source: Source) -> Iterator[Graph | InputError]:
    separators = _SEPARATORS

    def parse(line: str) -> Graph:
        nonlocal separators
        tokens = fields(line)
        if not tokens:
            return Graph([], tags=[])
        separator = _separator(tokens, separators)
        graph = _parse(tokens, separator)
        separators = separator + _SEPARATORS.replace(separator, "")  # the file's habit settles a tie
        return graph

    return each(source, _after_header(source), parse)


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


def _parse(tokens: list[str], separator: str) -> Graph:
    words, tags = _split(tokens, separator)
    categories = None
    if separator == "|" and _has_categories(words, tags):
        categories = tags
        words, tags = _split(words, separator)
    check_words(words)
    return Graph(words, tags=unless_blank(tags), categories=categories)


def _split(tokens: list[str], separator: str) -> tuple[list[str], list[str]]:
    """Split at the last separator, since a word may contain one and a tag may not."""
    words, tags = [], []
    for position, token in enumerate(tokens, 1):
        word, found, tag = token.rpartition(separator)
        if not (word and tag):
            lack = "word" if found and tag else "tag"
            raise InputError(f"token {position}, {shown(token)}, has no {lack}: expected word{separator}TAG")
        words.append(word)
        tags.append(tag)
    return words, tags


def _has_categories(rests: list[str], lasts: list[str]) -> bool:
    """Tell word|TAG|category from word|TAG where every word contains a bar."""
    if not all("|" in rest[1:-1] for rest in rests):
        return False
    tags = (rest.rpartition("|")[2] for rest in rests)
    return any(map(_CATEGORY.match, lasts)) or (len(rests) > 1 and all(map(_TAG.match, tags)))


def render(graph: Graph, number: int) -> str:
    if graph.words and graph.tags is None:
        raise InputError("the source has no tags; write tokens instead, or parse it first")
    columns = [graph.tags or [], *([graph.categories] if graph.categories else [])]
    if any("|" in value for values in columns for value in values):
        raise InputError("a tag or category contains '|', which this format cannot hold")
    rows = zip(graph.words, *columns, strict=True)
    return " ".join("|".join(as_field(value or BLANK) for value in row) for row in rows) + "\n"
