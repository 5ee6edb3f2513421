"""The arcs that the traces of a Penn tree call for, and whether a graph has them.

This reads the brackets by itself, and imports nothing from the converter that it checks.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import NamedTuple

from graphparse.graph import Graph

KINDS = (
    "passive",
    "raising",
    "control, in a complement",
    "control, in an adjunct",
    "extracted subject",
    "extracted object",
    "extracted object of a preposition",
    "fronted clause",
    "right-node raising",
)
ADJUNCT_TAGS = {"ADV", "TMP", "LOC", "MNR", "PRP", "DIR", "EXT", "BNF", "VOC"}
SPELLINGS = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
SPELLINGS |= {"``": '"', "''": '"', "`": "'"}


@dataclass(eq=False)
class Node:
    label: str
    parent: Node | None
    children: list[Node] = field(default_factory=list)
    text: str = ""

    @property
    def category(self) -> str:
        return self.label if self.label.startswith("-") else re.split("[-=]", self.label)[0]

    @property
    def tags(self) -> set[str]:
        return set(re.split("[-=]", self.label)[1:])

    @property
    def index(self) -> str | None:
        return next(iter(re.findall(r"-(\d+)", self.label)), None)

    @property
    def empty(self) -> str | None:
        """The text of the empty element, if the phrase holds nothing else."""
        return self.children[0].text if [child.label for child in self.children] == ["-NONE-"] else None

    def nodes(self) -> Iterator[Node]:
        yield self
        for child in self.children:
            yield from child.nodes()

    def above(self) -> Iterator[Node]:
        if self.parent:
            yield self.parent
            yield from self.parent.above()

    def words(self) -> list[Node]:
        return [node for node in self.nodes() if node.text and node.label not in ("-NONE-", "CODE", "SU")]

    def having(self, *categories: str) -> list[Node]:
        return [child for child in self.children if child.category in categories]

    def verbs(self) -> list[Node]:
        return [child for child in self.children if child.text and child.label.startswith(("VB", "MD"))]


class Wanted(NamedTuple):
    """An arc from `predicate` to one of `fillers`, in the slot of a subject or in another."""

    kind: str
    predicate: Node
    fillers: list[Node]
    is_subject: bool


def read(text: str) -> list[Node]:
    """The trees of a file."""
    top = node = Node("", None)
    for label, closing, word in re.findall(r"\(([^\s()]*)|(\))|([^\s()]+)", text):
        if closing:
            node = node.parent or top
        elif word:
            node.text += word
        else:
            node.children.append(Node(label, node))
            node = node.children[-1]
    for tree in top.children:
        tree.parent = None
    return top.children


def check(tree: Node, graph: Graph) -> list[tuple[Wanted, bool]]:
    """Each wanted arc, and whether the graph has it. None is wanted within a word, as in "self-made"."""
    tokens = _align(tree.words(), graph.words)
    results = []
    for wanted in wanted_arcs(tree):
        predicates = {token for word in _with_adjective(wanted) for token in tokens[word]}
        arguments = {token for word in wanted.fillers for token in tokens[word]}
        if not (predicates and predicates == arguments):
            found = (arc for arc in graph.arcs if arc.predicate in predicates and arc.argument in arguments)
            roles = [arc.label == _subject_slot((graph.categories or [])[arc.predicate]) for arc in found]
            results.append((wanted, wanted.is_subject in roles))
    return results


def _with_adjective(wanted: Wanted) -> list[Node]:
    """The "be" of "to be ready" has no arc to its subject, but the adjective has."""
    verb = wanted.predicate
    if not (wanted.is_subject and verb.parent and verb.text.lower() in ("be", "been", "being")):
        return [verb]
    adjectives = [child for child in verb.parent.having("ADJP") if "PRD" in child.tags]
    return [verb, *(word for phrase in adjectives for word in phrase.words())]


def _subject_slot(category: str) -> str | None:
    """A verb's first slot, or its last if it is inverted or follows a quotation."""
    if re.match(r"\(*S\[\w+\]\\NP", category):
        return "1"
    return str(len(category) - len(category.lstrip("(")) + 1) if re.match(r"\(*S\[", category) else None


def wanted_arcs(tree: Node) -> Iterator[Wanted]:
    """One for each trace that has an antecedent and is an argument of a verb or a preposition."""
    for node in tree.nodes():
        if not (node.empty and node.parent) or any(above.category == "EDITED" for above in node.above()):
            continue
        trace = re.sub(r"-\d+$", "", node.empty)
        if trace not in ("*", "*PRO*", "*T*", "*RNR*") or node.tags & ADJUNCT_TAGS:
            continue
        if not (fillers := _fillers(node, tree, [])):
            continue
        if "SBJ" in node.tags:
            if predicate := _main_verb(node.parent):
                yield Wanted(_kind_of_subject(node, trace), predicate, fillers, True)
        elif wanted := _as_complement(node, trace, fillers):
            yield wanted


def _as_complement(node: Node, trace: str, fillers: list[Node]) -> Wanted | None:
    phrase = node.parent
    if node.category in ("S", "SQ") and phrase and phrase.category == "SBAR":
        phrase = phrase.parent
    if phrase is None or not (node.category in ("NP", "S", "SQ", "SBAR") or "PRD" in node.tags):
        return None
    prepositions = phrase.having("IN", "TO") if phrase.category == "PP" else []
    governors = prepositions or (phrase.verbs() if phrase.category in ("VP", "SQ") else [])
    if not governors:
        return None
    if trace in ("*", "*PRO*"):  # the subject of "was spoken to" is an argument of the verb
        verbs = next((above.verbs() for above in node.above() if above.verbs()), governors)
        return Wanted("passive", verbs[-1], fillers, True)
    if trace == "*RNR*":
        kind = "right-node raising"
    elif node.category.startswith("S"):
        kind = "fronted clause"
    else:
        kind = "extracted object of a preposition" if prepositions else "extracted object"
    return Wanted(kind, governors[-1], fillers, False)


def _kind_of_subject(node: Node, trace: str) -> str:
    if trace == "*T*":
        return "extracted subject"
    clause = node.parent
    assert clause
    while clause.parent and clause.parent.category == "S" and clause.parent.having("CC"):
        clause = clause.parent
    governed = clause.parent is not None and clause.parent.category in ("VP", "ADJP")
    if governed and not clause.tags & ADJUNCT_TAGS:
        return "raising" if trace == "*" else "control, in a complement"
    return "control, in an adjunct"


def _main_verb(clause: Node) -> Node | None:
    """The last verb of the chain of auxiliaries. A small clause has none."""
    verb = None
    while lower := clause.having("VP"):
        clause = lower[0]
        verb = next(iter(clause.verbs()), verb)
    return verb


def _fillers(node: Node, tree: Node, seen: list[Node]) -> list[Node]:
    """The words among which is the head of what a phrase stands for, following traces and pronouns."""
    if node in seen:
        return []
    if node.category.startswith("WH"):
        if noun := _modified_noun(node):
            return _fillers(noun, tree, [*seen, node])
        return node.words() or _tough_subject(node, tree, [*seen, node])
    if not node.empty:
        return _core(node)
    index = next(iter(re.findall(r"-(\d+)$", node.empty)), node.index)
    for other in tree.nodes() if index else ():
        refers_on = other.empty is None or other.category.startswith("WH") or other.empty[-1].isdigit()
        if other.index == index and other is not node and refers_on:
            return _fillers(other, tree, [*seen, node])
    return _reduced_relative(node) if node.empty == "*" else []


def _modified_noun(opener: Node) -> Node | None:
    """The noun that a lone relative pronoun stands for."""
    clause = opener.parent
    if clause is None or len(opener.words()) > 1 or "NOM" in clause.tags:
        return None
    if clause.parent and clause.parent.category == "SBAR":
        clause = clause.parent
    if clause.index:  # it has been moved away from its noun
        tree = [clause, *clause.above()][-1]
        for node in tree.nodes():
            if node.empty in (f"*ICH*-{clause.index}", "*ICH*") and node.index in (None, clause.index):
                clause = node
    return clause.parent if clause.parent and clause.parent.category == "NP" else None


def _tough_subject(opener: Node, tree: Node, seen: list[Node]) -> list[Node]:
    if opener.parent and opener.parent.parent and opener.parent.parent.category == "ADJP":
        for above in opener.above():
            for child in above.children:
                if "SBJ" in child.tags and child not in opener.above():
                    return _fillers(child, tree, seen)
    return []


def _reduced_relative(node: Node) -> list[Node]:
    """The trace of "the cells grown * here" has no index."""
    for above in node.above():
        if above.category != "VP":
            return _core(above) if above.category == "NP" and above is not node.parent else []
    return []


def _core(phrase: Node) -> list[Node]:
    """The nouns of a noun phrase's base and of its conjuncts' bases, or the verbs of a clause."""
    if phrase.category.startswith("S") or phrase.category == "VP":
        return phrase.words()
    inner = [child for child in phrase.having("NP") if child.words() and child.words()[-1].label != "POS"]
    if inner and not any(child.label.startswith("NN") for child in phrase.children):
        return [
            word for child in (inner if phrase.having("CC", "CONJP") else inner[:1]) for word in _core(child)
        ]
    base = [child for child in phrase.children if child.category not in ("PP", "SBAR", "VP", "S", "PRN")]
    words = [word for child in base for word in child.words()]
    return [word for word in words if word.label.startswith(("NN", "CD", "PRP", "FW"))] or words


def _align(words: list[Node], tokens: list[str]) -> dict[Node, set[int]]:
    """The tokens that share characters with each of the tree's words."""
    spelt = [(word, letter) for word in words for letter in SPELLINGS.get(word.text, word.text)]
    cut = [(place, letter) for place, token in enumerate(tokens) for letter in token]
    ours, theirs = ("".join(letter for _, letter in pairs) for pairs in (spelt, cut))
    blocks = (
        [(0, 0, len(ours))]
        if ours == theirs
        else SequenceMatcher(None, ours, theirs, False).get_matching_blocks()
    )
    found: dict[Node, set[int]] = {word: set() for word in words}
    for start, other, size in blocks:
        for step in range(size):
            found[spelt[start + step][0]].add(cut[other + step][0])
    return found
