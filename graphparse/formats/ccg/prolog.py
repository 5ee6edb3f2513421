r"""Reading derivations that are Prolog terms. The three dialects differ in their leaves::

    t(s:dcl\np, 'won', [lemma:'win', pos:'VBD'])       the Parallel Meaning Bank
    t(s:dcl\np, 'won', 'win', 'VBD', 'I-VP', 'O')      C&C and depccg, for Boxer and LangPro
    lf(1, 2, 'S[dcl]\NP')                              C&C and EasyCCG, with a ``w`` fact for each word

A fact ``id('name', [1]).`` before a derivation names it.
"""

import re
from collections.abc import Iterator
from typing import Any

from graphparse.ccg import category as categories
from graphparse.ccg.dependencies import derive
from graphparse.ccg.derivation import Node
from graphparse.ccg.normalisation import CONJUNCTION
from graphparse.errors import InputError
from graphparse.files.source import Source
from graphparse.formats.attributes import is_placeholder
from graphparse.formats.ccg.meaning_banks import build_graph, sentence_id
from graphparse.formats.ccg.outcomes import Outcome, failure, with_rivals
from graphparse.formats.ccg.prolog_terms import FACTS, Clause, clauses
from graphparse.graph import Graph

_ATOM = re.compile(r"([A-Za-z]+)(?::(\w+))?")
_NAMES = {"conj": "conj", "comma": ",", "period": ".", "semi": ";", "semicolon": ";", "colon": ":"}
_UNARY_RULES = ("lx(", "lex(", "tr(", "ftr(", "btr(")
# What follows a word, by the number of fields. C&C prints those that it is asked for, in this order.
_FIELDS = {0: "", 1: "pos", 2: "lemma pos", 3: "lemma pos entity", 4: "lemma pos chunk entity"}
_FAILED = ["FAILED"]  # depccg's word for a sentence that it fails on


class _Term:
    """A derivation as its fact gives it. With ``lf`` leaves, the words come in later facts."""

    def __init__(self, clause: Clause):
        self.clause = clause
        self.nodes: list[Node] = []
        self.words: list[str] = []
        self.attributes: list[dict[str, Any]] = []
        self.is_a_parsers = True
        self._quoted = "lf(" in clause.tokens
        self._read()

    def _read(self) -> None:
        clause = self.clause
        unfinished: list[tuple[str, str, int]] = []  # each open rule, its category and its children
        while unfinished or not self.nodes:
            rule = clause.take()
            if not _opens_term(rule):
                raise InputError(f"expected a rule or a word, found {rule[:40]!r}")
            if rule not in ("t(", "lf("):
                fields = [clause.field()]
                while not _opens_term(clause.peek()):  # such as the category before a change of type
                    fields.append(clause.field())
                unfinished.append((rule, _quoted(fields[-1]) if self._quoted else _spelt(fields[0]), 0))
                continue
            self._leaf(rule)
            while unfinished:
                rule, category, children = unfinished.pop()
                # For a conjunction that changes type, depccg wraps one conj in another.
                is_unary = rule in _UNARY_RULES or (rule == "conj(" and clause.peek() == ")")
                if not children and not is_unary:
                    clause.take(",")
                    unfinished.append((rule, category, 1))
                    break
                clause.take(")")
                self.nodes.append(
                    Node(CONJUNCTION if rule == "conj(" and children else category, children + 1)
                )
        clause.end()
        for line, position, fields in clause.words:
            if position != len(self.words) + 1:
                raise InputError(f"expected the w fact of word {len(self.words) + 1}", line=line)
            self._add_word(fields)

    def _leaf(self, rule: str) -> None:
        clause = self.clause
        if rule == "lf(":
            for _ in ("sentence", "position"):
                clause.field()
            category = _quoted(clause.take())
        else:
            category = _spelt(clause.field())
            fields = [str(clause.scalar())]
            while clause.peek() == ",":
                clause.take()
                if clause.peek() != "[":
                    fields.append(str(clause.scalar()))
            self._add_word(fields)
            if clause.peek() == "[":
                self.attributes[-1] |= _listed(clause)
                self.is_a_parsers = False
        clause.take(")")
        self.nodes.append(Node(category))

    def _add_word(self, fields: list[str]) -> None:
        word, *values = fields
        if self._quoted and len(values) in (2, 5):  # these end with the category, which the leaf has given
            values.pop()
        if len(values) not in _FIELDS:
            raise InputError(f"expected at most a lemma, a tag, a chunk and an entity after {word[:40]!r}")
        attributes = dict(zip(_FIELDS[len(values)].split(), values, strict=True))
        if attributes.get("pos") == "'":  # no tool escapes the tag ''
            attributes["pos"] = "''"
        self.words.append(word)
        self.attributes.append(attributes)

    def outcome(self, name: str, number: int, source: Source) -> Outcome:
        if len(self.words) < sum(not node.children for node in self.nodes):
            raise InputError(f"word {len(self.words) + 1} has no w fact")
        if not self.is_a_parsers:
            return Outcome(build_graph(name, self.nodes, self.words, self.attributes))
        for key in list(self.attributes[0]):
            if is_placeholder([token.get(key, "") for token in self.attributes]):
                for token in self.attributes:
                    token.pop(key, None)
        if self.words == _FAILED and "pos" not in self.attributes[0]:
            return Outcome(failure(name, source))
        graph = build_graph(name, self.nodes, self.words, self.attributes)
        graph.arcs = derive(graph)  # now, since each rival lists its own
        return Outcome(graph, number)


def read(source: Source) -> Iterator[Graph | InputError]:
    """One graph for each ``ccg`` fact, or each run of a parser's rival ones."""
    return with_rivals(_outcomes(source))


def _outcomes(source: Source) -> Iterator[Outcome | InputError]:
    """Where files were joined end to end, the numbers run on."""
    names: dict[Any, str] = {}
    number, previous = 0, None
    for clause in clauses(source):
        try:
            if clause.take(*FACTS) == "id(":
                names = _names(clause)
                continue
            given = clause.value()
            if not isinstance(given, int):
                raise InputError("a derivation must start with its number")
            clause.take(",")
            number = max(given, number + 1)
            term = _Term(clause)
            number -= term.is_a_parsers and previous == (given, term.words)
            previous = given, term.words
            yield term.outcome(names.pop(given, "") or sentence_id("pmb", source.path, number), given, source)
        except InputError as error:
            yield source.error(error.cause, error.line or clause.line())


def _names(clause: Clause) -> dict[Any, str]:
    name = clause.scalar()
    clause.take(",")
    numbers = [clause.scalar() for _ in clause.sequence()]
    clause.end()
    return {number: f"{name}.{number}" if len(numbers) > 1 else str(name) for number in numbers}


def _opens_term(token: str) -> bool:
    return token[:1].isalpha() and token.endswith("(")


def _listed(clause: Clause) -> dict[str, Any]:
    attributes = {}
    for _ in clause.sequence():
        key = str(clause.scalar())
        clause.take(":")
        attributes["pos" if key == "POS" else key] = clause.value()
    return attributes


def _spelt(field: str) -> str:
    r"""A category that is a term, such as ``s:dcl\np``. A feature of x or in capitals is a variable."""

    def respell(atom: re.Match[str]) -> str:
        name, feature = _NAMES.get(atom[1], atom[1].upper()), atom[2]
        return f"{name}[{feature}]" if feature and feature[0].islower() and feature != "x" else name

    return categories.parse(_ATOM.sub(respell, field.replace("'", "").replace(" : ", ":"))).text


def _quoted(field: str) -> str:
    r"""A category in CCGbank's notation, such as ``'S[dcl]\NP'``, with its backslashes escaped or not."""
    return categories.parse(field.strip("'").replace("\\\\", "\\").replace("[X]", "")).text
