r"""The Parallel Meaning Bank's derivations, which are Prolog terms::

    ccg(1,
     ba(s:dcl,
      t(np, 'We', [lemma:'we', pos:'PRP']),
      t(s:dcl\np, 'won', [lemma:'win', pos:'VBD']))).

A fact ``id('name', [1]).`` before a derivation names it.
"""

import re
from collections.abc import Iterator
from typing import Any

from graphparse.ccg import category as categories
from graphparse.ccg.category import Category, Functor
from graphparse.ccg.combinators import LEFT, Kind, explain
from graphparse.ccg.derivation import Node
from graphparse.ccg.normalisation import CONJUNCTION
from graphparse.errors import InputError
from graphparse.formats.meaning_banks import TOKENS, build_graph, sentence_id
from graphparse.formats.source import MAX_DEPTH, Source
from graphparse.graph import Graph

_HEADER = """\
:- op(601, xfx, (/)).
:- op(601, xfx, (\\)).
:- multifile ccg/2, id/2.
:- discontiguous ccg/2, id/2.

"""
_TOKEN = re.compile(
    r"""%.* | :-\s*[a-z][^.]*\.?        # comments and directives, which are dropped
      | ( '(?:[^'\\]|\\.|'')*+'?        # a quoted atom
        | -?\w+\(?                      # a name or number, with the bracket if it opens a term
        | \S )""",
    re.VERBOSE,
)
_QUOTED = re.compile(r"'((?:[^'\\]|\\.|'')*+)'")
_ESCAPES = {"\\": "\\\\", "'": "\\'", "\n": "\\n", "\r": "\\r", "\t": "\\t"}
_UNESCAPES = {escape: character for character, escape in _ESCAPES.items()} | {"''": "'", '\\"': '"'}
_ATOM = re.compile(r"([A-Za-z]+)(?::(\w+))?")
_INTEGER = re.compile(r"-?[0-9]{1,18}")
_NAMES = {"conj": "conj", "comma": ",", "period": ".", "semi": ";", "colon": ":"}
_FACTS = ("ccg(", "id(")
_UNARY_RULES = ("lx(", "tr(", "ftr(", "btr(")
_MAX_INDENT = 60


def read(source: Source) -> Iterator[Graph | InputError]:
    """One graph for each ``ccg`` fact. Where files were joined end to end, the numbers run on."""
    names: dict[Any, str] = {}
    number = 0
    for clause in _clauses(source):
        try:
            if clause.take(*_FACTS) == "id(":
                names = _names(clause)
                continue
            given = clause.value()
            if not isinstance(given, int):
                raise InputError("a derivation must start with its number")
            number = max(given, number + 1)
            clause.take(",")
            yield _graph(clause, names.pop(given, "") or sentence_id("pmb", source.path, number))
        except InputError as error:
            yield source.error(error.cause, clause.line())


class _Clause:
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


def _clauses(source: Source) -> Iterator[_Clause]:
    """A clause ends with ").", or where the next fact starts, so that a broken one spoils no other."""
    clause, depth = _Clause(), 0
    for number, line in source.lines():
        for token in filter(None, _TOKEN.findall(line)):
            if token in _FACTS and clause.tokens:
                yield clause
                clause, depth = _Clause(), 0
            depth += token.endswith("(") - (token == ")")
            if depth > MAX_DEPTH:
                raise source.error(f"terms are nested over {MAX_DEPTH:,} deep", number)
            clause.tokens.append(token)
            clause.lines.append(number)
            if depth == 0 and clause.tokens[-2:] == [")", "."]:
                yield clause
                clause = _Clause()
    if clause.tokens:
        yield clause


def _names(clause: _Clause) -> dict[Any, str]:
    name = clause.scalar()
    clause.take(",")
    numbers = [clause.scalar() for _ in clause.sequence()]
    clause.take(")")
    clause.take(".")
    return {number: f"{name}.{number}" if len(numbers) > 1 else str(name) for number in numbers}


def _graph(clause: _Clause, name: str) -> Graph:
    nodes: list[Node] = []
    words: list[str] = []
    attributes: list[dict[str, Any]] = []
    unfinished: list[tuple[Node, int]] = []  # the open rules, each with the number of children it lacks
    while unfinished or not nodes:
        rule = clause.take()
        if not _opens_term(rule):
            raise InputError(f"expected a rule or a word, found {rule[:40]!r}")
        category = _category(clause.field())
        if rule != "t(":
            while not _opens_term(clause.peek()):  # such as the category before a change of type
                clause.field()
            children = 1 if rule in _UNARY_RULES else 2
            unfinished.append((Node(CONJUNCTION if rule == "conj(" else category, children), children))
            continue
        nodes.append(Node(category))
        words.append(str(clause.scalar()))
        attributes.append(_attributes(clause))
        while unfinished and unfinished[-1][1] == 1:
            clause.take(")")
            nodes.append(unfinished.pop()[0])
        if unfinished:
            clause.take(",")
            unfinished[-1] = unfinished[-1][0], 1
    clause.take(")")
    clause.take(".")
    return build_graph(name, nodes, words, attributes)


def _opens_term(token: str) -> bool:
    return token[:1].isalpha() and token.endswith("(")


def _attributes(clause: _Clause) -> dict[str, Any]:
    attributes = {}
    clause.take(",")
    for _ in clause.sequence():
        key = str(clause.scalar())
        clause.take(":")
        attributes[key] = clause.value()
    clause.take(")")
    return attributes


def _category(field: str) -> str:
    def respell(atom: re.Match[str]) -> str:
        name, feature = _NAMES.get(atom[1], atom[1].upper()), atom[2]
        return f"{name}[{feature}]" if feature and feature[0].islower() else name  # else it is a variable

    return categories.parse(_ATOM.sub(respell, field.replace(" : ", ":"))).text


def render(graph: Graph, number: int) -> str:
    """A derivation as a ``ccg`` fact. Its categories keep CCGbank's features, and head flags are lost."""
    if graph.derivation is None or graph.derivation.fragments() != 1:
        raise InputError("the pmb format needs a derivation that spans the sentence")
    tokens = graph.extra.get(TOKENS)
    if not (isinstance(tokens, list) and [type(token) for token in tokens] == [dict] * len(graph.words)):
        tokens = [{}] * len(graph.words)

    # A term is its opening text and its children, so that no text is copied at every level.
    def leaf(node: Node, word: int) -> tuple[Category, str, list[Any]]:
        category = categories.parse(node.category)
        attributes = tokens[word] | ({"pos": graph.tags[word]} if graph.tags else {})
        listed = ", ".join(f"{_key(key)}:{_value(value)}" for key, value in attributes.items())
        return category, f"t({_spell(category)}, {_value(graph.words[word])}, [{listed}])", []

    def rule(node: Node, children: list[Any]) -> tuple[Category, str, list[Any]]:
        category = categories.parse(node.category)
        if len(children) == 1:
            return category, f"lx({_spell(category)}, {_spell(children[0][0])},", children
        return (
            category,
            f"{_rule_name(children[0][0], children[1][0], category)}({_spell(category)},",
            children,
        )

    lines = [f"id({_value(graph.id)}, [{number}])."] if graph.id else []
    lines.append(f"ccg({number},")
    pending = [(graph.derivation.fold(leaf, rule)[0], 1, 1, ".")]
    while pending:
        (_, text, children), depth, closing, end = pending.pop()
        lines.append(" " * min(depth, _MAX_INDENT) + text + ("" if children else ")" * closing + end))
        pending += [(child, depth + 1, closing + 1, end) for child in children[-1:]]
        pending += [(child, depth + 1, 0, ",") for child in children[:-1]]
    return _HEADER * (number == 1) + "\n".join(lines) + "\n\n"


def _rule_name(left: Category, right: Category, result: Category) -> str:
    kind, side, _, degree = explain(left, right, result)
    if kind is Kind.CONJUNCTION:
        return "conj"
    if kind is Kind.COORDINATION:
        return "ba"
    if kind is Kind.ABSORPTION:
        return "rp" if side == LEFT else "lp"
    direction, secondary, slash = ("f", right, "/") if side == LEFT else ("b", left, "\\")
    if kind is Kind.APPLICATION:
        return direction + "a"
    crossed = isinstance(secondary, Functor) and secondary.slash != slash
    return "g" * (degree > 1) + direction + "x" * crossed + ("s" if kind is Kind.SUBSTITUTION else "c")


def _spell(category: Category) -> str:
    if category.conj:
        category = categories.functor(category, categories.BACKWARD, category)
    return category.text.lower().replace("[x]", ":X").replace("[", ":").replace("]", "")


def _key(key: str) -> str:
    return key if re.fullmatch(r"[a-z]\w*", key) else _value(key)


def _value(value: object) -> str:
    if isinstance(value, list):
        return f"[{','.join(_value(str(item) if isinstance(item, list) else item) for item in value)}]"
    if type(value) is int:
        return str(value)
    return f"'{str(value).translate(str.maketrans(_ESCAPES))}'"
