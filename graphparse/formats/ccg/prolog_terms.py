"""As much of Prolog's syntax as files of derivations use."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from graphparse.errors import InputError
from graphparse.files.source import MAX_DEPTH, Source

_TOKEN = re.compile(
    r"""%.* | :-\s*[a-z][^.]*\.?        # comments and directives, which are dropped
      | ( '(?:[^'\\]|\\.|'')*+'?        # a quoted atom
        | -?\w+\(?                      # a name or number, with the bracket if it opens a term
        | \S )""",
    re.VERBOSE,
)
_QUOTED = re.compile(r"'((?:[^'\\]|\\.|'')*+)'")
ESCAPES = {"\\": "\\\\", "'": "\\'", "\n": "\\n", "\r": "\\r", "\t": "\\t"}
_UNESCAPES = {escape: character for character, escape in ESCAPES.items()} | {"''": "'", '\\"': '"'}
_INTEGER = re.compile(r"-?[0-9]{1,18}")
# EasyCCG escapes nothing in a word's fact, so it is split at the only spaces in it.
_WORD_FACT = re.compile(r"w\(\s*[0-9]{1,9},\s*([0-9]{1,9}),\s*'(.*)'\)\.\s*(?:%.*)?")

FACTS = ("ccg(", "id(")


class WordFact(NamedTuple):
    """A line such as ``w(1, 2, 'won', 'win', 'VBD').``, whose position counts from 1."""

    line: int
    position: int
    fields: list[str]


class Clause:
    """The tokens of one fact, and a place among them."""

    def __init__(self) -> None:
        self.tokens: list[str] = []
        self.lines: list[int] = []
        self.position = 0

    def line(self) -> int:
        return self.lines[max(self.position - 1, 0)]

    def peek(self) -> str:
        return self.tokens[self.position] if self.position < len(self.tokens) else ""

    def take(self, *expected: str) -> str:
        token = self.peek()
        if not token:
            raise InputError("the derivation is cut short")
        self.position += 1
        if expected and token not in expected:
            raise InputError(f"expected {' or '.join(map(repr, expected))}, found {token[:40]!r}")
        return token

    def field(self) -> str:
        """The text up to and without the next comma. The category of a comma is a bare comma."""
        parts = [self.take()]
        while (token := self.take()) != ",":
            parts.append(token)
        return " ".join(parts)

    def sequence(self) -> Iterator[None]:
        """Step through a bracketed list. The caller takes each item."""
        self.take("[")
        while self.peek() != "]":
            yield
            if self.peek() != "]":
                self.take(",")
        self.take("]")

    def scalar(self) -> str | int:
        token = self.take()
        if quoted := _QUOTED.fullmatch(token):
            return re.sub(r"\\.|''", lambda escape: _UNESCAPES.get(escape[0], escape[0]), quoted[1])
        if not re.fullmatch(r"-?\w+", token):
            raise InputError(f"expected a name, a number or quoted text, found {token[:40]!r}")
        return int(token) if _INTEGER.fullmatch(token) else token

    def value(self) -> str | int | list[str | int]:
        return [self.scalar() for _ in self.sequence()] if self.peek() == "[" else self.scalar()


def clauses(source: Source) -> Iterator[Clause | WordFact]:
    """A clause ends with ").", or where the next fact starts, so that a broken one spoils no other."""
    clause, depth = Clause(), 0
    for number, line in source.lines():
        if word := _WORD_FACT.fullmatch(line.strip()):
            cells = [re.sub(r"""\\([\\'"])""", r"\1", cell) for cell in word[2].split("', '")]
            yield WordFact(number, int(word[1]), cells)
            continue
        for token in filter(None, _TOKEN.findall(line)):
            if token in FACTS and clause.tokens:
                yield clause
                clause, depth = Clause(), 0
            depth += token.endswith("(") - (token == ")")
            if depth > MAX_DEPTH:
                raise source.error(f"terms are nested over {MAX_DEPTH:,} deep", number)
            clause.tokens.append(token)
            clause.lines.append(number)
            if depth == 0 and clause.tokens[-2:] == [")", "."]:
                yield clause
                clause = Clause()
    if clause.tokens:
        yield clause
