"""The words and tags of Penn Treebank trees. Each tree is put aside as one line, for `from_trees`."""

import re
from collections.abc import Iterator

from graphparse.errors import InputError, shown
from graphparse.files.source import Source
from graphparse.formats.attributes import from_columns
from graphparse.formats.checks import each, keep
from graphparse.graph import Graph

# A bracket, a label, or a word, which may have a no-break or thin space inside it.
_TOKEN = re.compile(r"[()]|(?<=\()[^\s()]+|[^\s()]++(?:[\xa0\u2009\u200a\u202f]++[^\s()]++)*")
_ROOT = re.compile(r"\(\s*\(|\((?:ROOT|TOP)\b")
_COMMENTS = ("*x*", "#", ";;")  # the LDC's files open with a notice in a frame of *x*
_EMPTY = "-NONE-"


def read(source: Source) -> Iterator[Graph | InputError]:
    return each(source, _trees(source), _parse)


def _trees(source: Source) -> Iterator[tuple[int, list[str]]]:
    """A tree ends where its brackets balance, or where the next starts, so a broken one spoils no other.

    Spare closing brackets after a tree that opened a line are passed over, since they hide no words.
    """
    tokens: list[str] = []
    start = depth = 0
    opened_line = False
    for number, line in source.lines():
        if not tokens and line.startswith(_COMMENTS):
            continue
        if tokens and _ROOT.match(line):
            yield start, tokens
            tokens, depth = [], 0
        for place, token in enumerate(_TOKEN.findall(line)):
            if not tokens and token == ")" and opened_line:
                continue
            if not tokens:
                start = number
                opened_line = place == 0 and line.startswith("(")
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
    graph = from_columns(words, {"tag": tags})
    keep(graph, "penn", {"tree": " ".join(tokens).replace("( ", "(").replace(" )", ")")}, gold=True)
    return graph
