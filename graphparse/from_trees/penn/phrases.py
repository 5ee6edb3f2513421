"""A Penn tree as it is written: phrases with function tags and indices, words, and empty elements."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from graphparse.errors import InputError
from graphparse.from_trees.tree import UnconvertibleError, Word, new_root
from graphparse.settings import MAX_WORDS

EMPTY = "-NONE-"
CLAUSES = ("S", "SINV", "SQ", "SBARQ")
NOMINALS = ("NP", "NML", "NX", "WHNP")
ADVERBIAL = frozenset({"ADV", "TMP", "LOC", "MNR", "PRP", "DIR", "EXT", "BNF"})

_TOKEN = re.compile(r"[()]|[^ ()]+")
_LABEL_PART = re.compile(r"([-=])([^-=]+)")
_MARKS = frozenset({",", ".", ":", "``", "''", "HYPH", "NFP", "-LRB-", "-RRB-", "-LSB-", "-RSB-"})
_MARKUP = ("CODE", "SU")  # turns, sections and the ends of utterances, which nobody wrote or said
# Where treebanks differ from the English Web Treebank, whose tags the bundled models have.
_RETAGGED = {("so", "CC"): "RB", ("now", "UH"): "RB"}
_DEEPEST = 150


@dataclass(eq=False, slots=True)
class Phrase:
    """A node of the tree. A leaf has `text`, and its category is its tag.

    Attributes:
        functions: The function tags, such as "SBJ".
        index: The number by which a trace refers to it.
        parallel: The number after "=", which pairs it with a phrase of another conjunct.
        word: Its head, once that is found. An empty element has a word with no text.
    """

    category: str
    functions: set[str] = field(default_factory=set)
    index: str | None = None
    parallel: str | None = None
    text: str = ""
    children: list[Phrase] = field(default_factory=list)
    parent: Phrase | None = field(default=None, repr=False)
    word: Word = field(default_factory=new_root, repr=False)

    @property
    def lower(self) -> str:
        return self.text.lower().replace("’", "'")

    @property
    def is_empty(self) -> bool:
        """Whether it has no words."""
        return all(child.is_empty for child in self.children) if self.children else self.category == EMPTY

    @property
    def is_mark(self) -> bool:
        """Whether it is only punctuation."""
        return all(child.is_mark for child in self.children) if self.children else self.category in _MARKS

    @property
    def is_verb(self) -> bool:
        return self.category.startswith(("VB", "MD", "AUX", "BES", "HVS"))

    @property
    def is_adverbial(self) -> bool:
        return bool(self.functions & ADVERBIAL) and "PRD" not in self.functions

    @property
    def trace(self) -> str | None:
        """The kind of empty element that is all of this phrase: "*T*", "*", "0" and so on."""
        if self.category == EMPTY:
            kind = re.sub(r"-\d+$", "", self.text)
            return "0" if kind == "*0*" else kind
        return self.children[0].trace if len(self.children) == 1 else None

    def find(self, *categories: str) -> list[Phrase]:
        return [child for child in self.children if child.category in categories]

    def tagged(self, function: str) -> Phrase | None:
        """The first child with this function tag."""
        return next((child for child in self.children if function in child.functions), None)

    def subtree(self) -> Iterator[Phrase]:
        """The phrase and all within it, from left to right."""
        stack = [self]
        while stack:
            phrase = stack.pop()
            yield phrase
            stack += reversed(phrase.children)

    def leaves(self) -> list[Phrase]:
        return [phrase for phrase in self.subtree() if phrase.text]

    def adopt(self, children: list[Phrase]) -> None:
        self.children = children
        for child in children:
            child.parent = self


def parse(brackets: str) -> Phrase:
    """The tree of a line of brackets, less its markup."""
    stack = [Phrase("")]
    previous = ""
    for token in _TOKEN.findall(brackets):
        if token == "(":
            stack.append(Phrase(""))
            if len(stack) > _DEEPEST:
                raise UnconvertibleError("its phrases are nested too deeply")
        elif len(stack) == 1:
            raise InputError("the tree's brackets do not balance")
        elif token == ")":
            phrase = stack.pop()
            ends_utterance = phrase.is_mark and phrase.category != "HYPH" and phrase.text in ("/", "/-", "-/")
            if (phrase.text or phrase.children) and phrase.category not in _MARKUP and not ends_utterance:
                phrase.parent = stack[-1]
                stack[-1].children.append(phrase)
        elif previous == "(":
            _read_label(stack[-1], token)
        else:
            stack[-1].text = token
            stack[-1].category = _RETAGGED.get((token.lower(), stack[-1].category), stack[-1].category)
            if token.lower() == "that" and stack[-1].category == "IN":
                stack[-1].category = {"NP": "DT", "WHNP": "WDT"}.get(stack[-2].category, "IN")
        previous = token
    if len(stack) > 1:
        raise InputError("the tree's brackets do not balance")
    empty = [leaf.is_empty for leaf in stack[0].leaves()]
    if all(empty):
        raise UnconvertibleError("it has only markup")
    if max(empty.count(False), empty.count(True)) > MAX_WORDS:
        raise UnconvertibleError(f"it has over {MAX_WORDS} words")
    return stack[0]


def _read_label(phrase: Phrase, label: str) -> None:
    """As in NP-SBJ-1=2. Of two tags that an annotator could not choose between, the first is taken."""
    phrase.category = label if label.startswith("-") else re.split(r"[-=|^]", label.lstrip("^"))[0]
    for sign, part in _LABEL_PART.findall(label[len(phrase.category) :]):
        if sign == "=":
            phrase.parallel = part
        elif part.isdigit():
            phrase.index = part
        else:
            phrase.functions.add(part)
