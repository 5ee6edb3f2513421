"""Who did what in one sentence: the facts that a parse states, and the answers that a gold graph accepts."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from graphparse.formats.ccg.outcomes import is_failure
from graphparse.formats.checks import column, is_strings, kept
from graphparse.graph import Graph
from graphparse.meaning import Argument, Predicate

SUBJECT, OBJECT = ROLES = "subject", "object"  # of the active sentence
Question = tuple[int, str]  # a verb and a role
Fact = tuple[int, str, int]  # and the noun that has the role
Name = frozenset[int]  # the words of a name, any of which a scheme may take for its head
Answers = dict[Question, set[Name]]  # a question that the gold graph leaves open is not a key

_NOT_AS_A_VERB = ("amod", "case", "mark", "fixed", "compound")
_NOUNS = frozenset({"NOUN", "PROPN", "PRON", "NUM", "DET", "SYM", "ADJ", "X"})
_WITHIN_A_NAME = ("flat", "compound", "nummod", "fixed", "goeswith", "appos", "nmod:desc")
_MAY_LACK_A_SUBJECT = ("acl", "advcl", "conj", "xcomp")
_RELATIVE_PRONOUNS = ("who", "whom", "which", "that")
_NAME_TAGS = ("NN", "CD", "$", "NOUN", "PROPN", "NUM")


def facts(graph: Graph) -> list[Fact]:
    """What `Graph.predicates` tells a user."""
    return [
        (predicate.position, role, noun.position)
        for predicate in ([] if is_failure(graph) else graph.predicates())
        if predicate.is_verb
        for role, nouns in _arguments(predicate)
        for noun in nouns
    ]


def answers(gold: Graph) -> Answers:
    """A UD treebank is read by its own labels, so that a fault of `Graph.predicates` cannot cancel out."""
    if is_failure(gold):
        return {}
    relations = kept(gold, "conllu", gold=True).get("relations")
    in_a_treebank = gold.tree and is_strings(relations, len(gold.words)) and "upos" in kept(gold, "conllu")
    if in_a_treebank and all((arc.label or "").islower() for arc in gold.arcs):
        return _Treebank(gold).answers()
    return {
        (predicate.position, role): {_name(gold, predicate, noun) for noun in nouns}
        for predicate in gold.predicates()
        if predicate.is_verb and predicate.lemma != "be"
        for role, nouns in _arguments(predicate)
    }


def _arguments(verb: Predicate) -> list[tuple[str, list[Argument]]]:
    return [(SUBJECT, verb.subjects), (OBJECT, verb.objects + verb.indirect_objects)]


def _name(graph: Graph, verb: Predicate, noun: Argument) -> Name:
    """The noun and its appositions, each with the nouns and numbers that adjoin it in its phrase."""
    tags, words = graph.tags or [""] * len(graph.words), set()
    for part in (noun, *verb.appositions.get(noun.position, ())):
        words.add(part.position)
        for side in (range(part.position - 1, part.start - 1, -1), range(part.position + 1, part.end)):
            words.update(takewhile(lambda word: tags[word].startswith(_NAME_TAGS), side))
    return frozenset(words)


class _Word(NamedTuple):
    text: str
    tag: str
    upos: str
    feats: str
    head: int
    relation: str


class _Treebank:
    """A sentence in Universal Dependencies."""

    def __init__(self, graph: Graph):
        size, columns, gold = len(graph.words), kept(graph, "conllu"), kept(graph, "conllu", gold=True)
        labels = (column(each, size) for each in (graph.tags, columns["upos"], columns.get("feats")))
        rows = zip(graph.words, *labels, graph.tree or (), gold["relations"], strict=True)
        self.words = list(map(_Word._make, rows))
        self.edges = [(arc.predicate, arc.argument, arc.label or "") for arc in graph.arcs]
        self.is_basic = bool(gold.get("no_deps"))
        if self.is_basic:
            self.edges += self._of_conjuncts()

    def answers(self) -> Answers:
        verbs = [
            place
            for place, word in enumerate(self.words)
            if word.upos == "VERB" and word.relation not in _NOT_AS_A_VERB
        ]
        found: Answers = {(verb, role): set() for verb in verbs for role in ROLES}
        names = self._names()
        for verb, noun, label in self.edges:
            if self.words[noun].upos in _NOUNS and (question := (verb, self._role(verb, label))) in found:
                found[question].add(frozenset(names[noun]))
        for question in self._open_questions():
            found.pop(question, None)
        return found

    def _role(self, verb: int, label: str) -> str:
        if label.startswith(("obj", "iobj", "nsubj:pass")):
            return OBJECT
        is_agent = label == "obl:agent" or (label == "obl:by" and self.words[verb].tag == "VBN")
        return SUBJECT if is_agent or label.startswith("nsubj") else ""

    def _open_questions(self) -> Iterator[Question]:
        """Where UD marks nothing, or where schemes differ."""
        with_subject = {verb for verb, _, label in self.edges if label.startswith("nsubj")}
        for place, word in enumerate(self.words):
            if word.relation.partition(":")[0] in _MAY_LACK_A_SUBJECT and place not in with_subject:
                is_passive = "Voice=Pass" in word.feats or word.tag == "VBN"
                yield place, OBJECT if is_passive else SUBJECT  # the man living here
            if word.relation == "expl":
                yield from ((word.head, role) for role in ROLES)
            if self.is_basic and word.relation == "acl:relcl" and not self._dependents(place, "obj"):
                yield place, OBJECT  # the book I read
        for verb, noun, label in self.edges:
            if label == "xcomp" and self.words[noun].upos in _NOUNS - {"ADJ"}:
                yield verb, OBJECT  # became a judge

    def _names(self) -> dict[int, set[int]]:
        """The words that may stand for each word."""
        names: dict[int, set[int]] = defaultdict(set)
        for place in range(len(self.words)):
            for above in self._chain(place, _WITHIN_A_NAME):
                names[above].add(place)
        for place, word in enumerate(self.words if self.is_basic else ()):
            clause = self.words[word.head]
            if word.text.lower() in _RELATIVE_PRONOUNS and clause.relation == "acl:relcl":
                names[place] |= names[clause.head]
        return names

    def _of_conjuncts(self) -> list[tuple[int, int, str]]:
        """The edges that an enhanced graph would hand on from a first conjunct."""
        edges = []
        for place, word in enumerate(self.words):
            if word.relation == "conj":
                first = self.words[self._chain(place, ("conj",))[-1]]
                edges.append((first.head, place, first.relation))
        return edges

    def _chain(self, place: int, relations: tuple[str, ...]) -> list[int]:
        """A word, and its heads for as long as these relations lead upwards. A cycle ends the chain."""
        chain = [place]
        while (word := self.words[chain[-1]]).relation.startswith(relations) and word.head not in (
            -1,
            *chain,
        ):
            chain.append(word.head)
        return chain

    def _dependents(self, head: int, relation: str) -> list[_Word]:
        return [word for word in self.words if (word.head, word.relation) == (head, relation)]
