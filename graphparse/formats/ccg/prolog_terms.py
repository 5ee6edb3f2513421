"""As much of Prolog's syntax as files of derivations use."""

import re
from collections.abc import Iterator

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


class Clause:
    """The tokens of one fact, and a place among them.

    Attributes:
        words: The line, the position and the fields of each fact that follows it, such as ``w(1, 2, 'won').``
    """

    def __init__(self) -> None:
        self.tokens: list[str] = []
        self.lines: list[int] = []
        self.words: list[tuple[int, int, list[str]]] = []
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

    def end(self) -> None:
        self.take(")")
        self.take(".")
        if self.peek():
            self.take(*FACTS)  # only another fact may follow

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


def clauses(source: Source) -> Iterator[Clause]:
    """A clause ends with ")." and its words, or where the next starts, so a broken one spoils no other."""
    clause, depth, leaves = Clause(), 0, 0
    for number, line in source.lines():
        if word := _WORD_FACT.fullmatch(line.strip()):
            cells = [re.sub(r"""\\([\\'"])""", r"\1", cell) for cell in word[2].split("', '")]
            if leaves:  # or else it is of a sentence that failed
                clause.words.append((number, int(word[1]), cells))
        for token in () if word else filter(None, _TOKEN.findall(line)):
            if token in FACTS and clause.tokens:
                yield clause
                clause, depth, leaves = Clause(), 0, 0
            depth += token.endswith("(") - (token == ")")
            leaves += token == "lf("
            if depth > MAX_DEPTH:
                raise source.error(f"terms are nested over {MAX_DEPTH:,} deep", number)
            clause.tokens.append(token)
            clause.lines.append(number)
        if depth == 0 and clause.tokens[-2:] == [")", "."] and len(clause.words) == leaves:
            yield clause
            clause, leaves = Clause(), 0
    if clause.tokens:
        yield clause
