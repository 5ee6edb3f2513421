"""The words and tags of Penn Treebank trees. The phrases and the empty elements are passed over."""

import re
from collections.abc import Iterator

from graphparse.errors import InputError, shown
from graphparse.files.source import Source
from graphparse.formats.attributes import from_columns
from graphparse.formats.checks import each
from graphparse.graph import Graph

_TOKEN = re.compile(r"[()]|(?:[^\s()]|\xa0)+")
_ROOT = re.compile(r"\(\s*\(|\((?:ROOT|TOP)\b")
_COMMENTS = ("*x*", "#", ";;")  # the LDC's files open with a notice in a frame of *x*
_EMPTY = "-NONE-"


def read(source: Source) -> Iterator[Graph | InputError]:
    return each(source, _trees(source), _parse)


def _trees(source: Source) -> Iterator[tuple[int, list[str]]]:
    """A tree ends where its brackets balance, or where the next starts, so a broken one spoils no other."""
    tokens: list[str] = []
    start = depth = 0
    for number, line in source.lines():
        if not tokens and line.startswith(_COMMENTS):
            continue
        if tokens and _ROOT.match(line):
            yield start, tokens
            tokens, depth = [], 0
        for token in _TOKEN.findall(line):
            start = start if tokens else number
            tokens.append(token)
            depth += (token == "(") - (token == ")")
            if token == ")" and depth <= 0:
                yield start, tokens
                tokens, depth = [], 0
    if tokens:
        yield start, tokens


def _parse(tokens: list[str]) -> Graph:
    if tokens[0] != "(":
        raise InputError(f"expected a tree in brackets, not {shown(tokens[0])}")
    if tokens.count("(") != tokens.count(")"):
        raise InputError("the tree is cut short: a bracket is never closed")
    words, tags = [], []
    for place, token in enumerate(tokens):
        if token in "()" or tokens[place - 1] == "(":
            continue
        if tokens[place - 1] == ")" or tokens[place - 2] != "(" or tokens[place + 1] != ")":
            raise InputError(f"the word {shown(token)} has no tag of its own: expected (TAG word)")
        if tokens[place - 1] != _EMPTY:
            words.append(token)
            tags.append(tokens[place - 1])
    return from_columns(words, {"tag": tags})
