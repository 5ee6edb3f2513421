"""The tree that the conversion rewrites, from Universal Dependencies' heads to CCG's."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto

from graphparse.ccg.category import Category
from graphparse.text.lemmas import lemmas

SUBJECTS = ("nsubj", "csubj", "expl")
FINITE_TAGS = ("VBD", "VBP", "VBZ", "MD")
GAPPING = "parataxis:gapping"
CLUSTER = "conj:cluster"
TAG = "parataxis:tag"


class UnconvertibleError(Exception):
    """The rules give this tree no derivation. The message is one of a few fixed reasons."""


class Kind(Enum):
    """What sort of phrase a word heads."""

    NOUN = auto()
    VERB = auto()  # auxiliaries, copulas and infinitival "to" as well
    ADJECTIVE = auto()
    ADVERB = auto()
    INTERJECTION = auto()
    LINK = auto()  # prepositions and subordinators
    WH = auto()  # a fronted question word or relative pronoun


@dataclass(eq=False, slots=True)
class Word:
    """A word with its dependents, or a gap that an extracted phrase has left.

    Attributes:
        position: The index in the sentence. A gap lies between two words.
        label: The relation to the head: one of UD's, or one that a rewrite gives (see `ADDED_LABELS`).
        governors: The heads and relations that the enhanced graph gives it.
        feature: The feature of the S that it heads, such as "dcl" or "em".
        expletive: The feature of its subject, if that means nothing: "thr" or "expl".
        gap: The category of the missing phrase, if this is a gap.
        binds: Whether the gap in its phrase goes no higher.
        shared_with: The gap that it also fills in an earlier conjunct, in right-node raising.
    """

    position: float
    text: str
    tag: str
    label: str
    lemma: str = "_"
    upos: str = "_"
    feats: str = "_"
    span: tuple[int, int] = (0, 0)
    head: Word | None = field(default=None, repr=False)
    children: list[Word] = field(default_factory=list, repr=False)
    governors: list[tuple[Word, str]] = field(default_factory=list, repr=False)
    kind: Kind = Kind.NOUN
    feature: str | None = None
    expletive: str | None = None
    gap: Category | None = None
    binds: bool = False
    shared_with: Word | None = field(default=None, repr=False)

    @property
    def relation(self) -> str:
        """The label without its subtype."""
        return self.label.partition(":")[0]

    @property
    def lower(self) -> str:
        return self.text.lower().replace("’", "'")

    @property
    def base(self) -> str:
        """The lemma in lower case: the treebank's, or else our own."""
        return (lemmas([self.text], [self.tag])[0] if self.lemma == "_" else self.lemma).lower()

    def find(self, *labels: str) -> list[Word]:
        """The dependents with one of these labels or relations, from left to right."""
        return [child for child in self.children if child.label in labels or child.relation in labels]

    def first(self, *labels: str) -> Word | None:
        return next(iter(self.find(*labels)), None)

    def before(self) -> list[Word]:
        return [child for child in self.children if child.position < self.position]

    def after(self) -> list[Word]:
        return [child for child in self.children if child.position > self.position]

    def subtree(self) -> list[Word]:
        """The word and all below it, each head before its dependents."""
        words = [self]
        for word in words:
            words += word.children
        return words

    def ancestors(self) -> Iterator[Word]:
        word = self.head
        while word:
            yield word
            word = word.head

    def start(self) -> float:
        return min(word.position for word in self.subtree())

    def end(self) -> float:
        return max(word.position for word in self.subtree())

    def detach(self) -> None:
        if self.head:
            self.head.children.remove(self)
        self.head = None

    def attach(self, head: Word, label: str | None = None) -> None:
        self.detach()
        self.head, self.label = head, label or self.label
        head.children.append(self)
        head.children.sort(key=lambda child: child.position)

    def replace(self, other: Word) -> None:
        """Take the other word's place under its head, and leave it detached."""
        assert other.head
        self.attach(other.head, other.label)
        other.detach()

    def rise(self, over: Word, label: str, taking: list[Word] | None = None) -> None:
        """Become the head of `over`, which gets `label`, and take some of its dependents along."""
        self.replace(over)
        over.attach(self, label)
        for child in taking or ():
            if child is not self:
                child.attach(self)


ADDED_LABELS = {
    "comp": "the complement of a function word",
    "extraposed": "the clause that an expletive 'it' stands for",
    "measure": "a noun phrase taken on the left, as by 'ago'",
    "wh": "a fronted wh-phrase, before it becomes the head of its clause",
    "restrictor": "what a wh-word asks about: the 'book' of 'which book'",
    "pied": "what a relative pronoun brings along: the 'in' of 'in which'",
    "topic": "a fronted object",
    "raised": "a noun phrase that conjuncts share on their right",
    "acl:subject": "an infinitive whose subject is the noun that it modifies",
    GAPPING: "a conjunction or comma that stands in for the verb of a gapped clause",
    TAG: "a tag question",
    CLUSTER: "a conjunction or comma before an argument cluster",
}


def new_root() -> Word:
    """A holder above the sentence, so that every real word has a head."""
    return Word(-1, "", "", "")
