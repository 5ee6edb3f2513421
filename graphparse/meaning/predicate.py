"""A word with its arguments, as users see it."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import product
from typing import Any

from graphparse.meaning.phrases import Argument


@dataclass(frozen=True)
class Predicate:
    """A word with its arguments. Every list of arguments has one entry for each conjunct, and may be empty.

    Attributes:
        word: The predicate itself.
        position: Its index in the sentence.
        category: Its CCG category, if the graph has categories.
        slots: Its arcs exactly as the graph has them, by label. The key is None if there is no label.
        is_verb: Whether it is a main verb. Auxiliaries and the "to" of an infinitive are not.
        passive: Whether it is passive. The roles below are those of the active sentence all the same.
        negated: Whether the sentence denies it: by "not", "never" or "no longer", or by an argument such as
            "nobody", "no firm" or "neither Acme nor Bolt".
        subjects: Who does it.
        objects: To whom or what it is done.
        indirect_objects: The receiver, as in "gave her a book".
        complements: The clauses and adjectives that it takes, as in "wants to sell" and "is cheap".
        prepositions: What follows each preposition or subordinator on it or on its adjective, by that word or
            those words in lower case.
        lemma: A verb's dictionary form with its particle, as in "call off". Other words have None.
        particle: The "off" of "called the merger off".
        modal: Its modal verb, spelt in full: "will" in "won't buy".
        under: The lemma of the verb that it is a complement of: "refuse" in "refused to buy". An adjective
            comes with its own verb: "be unable".
        question: Whether it is asked, directly or not.
        condition: Whether it is supposed, as after "if" and "unless".
        modifiers: Its adverbs and bare adverbials, such as "quickly" and "last week".
        appositions: Further names for an argument, by that argument's position.
        contrasts: The same verb with those conjuncts of which the opposite is said. "Acme bought Bolt but
            not Crane" has the object Bolt, and a negated contrast with the object Crane.
    """

    word: str
    position: int
    category: str | None
    slots: dict[str | None, list[Argument]]
    is_verb: bool
    passive: bool
    negated: bool
    subjects: list[Argument]
    objects: list[Argument]
    indirect_objects: list[Argument]
    complements: list[Argument]
    prepositions: dict[str, list[Argument]]
    lemma: str | None = None
    particle: str | None = None
    modal: str | None = None
    under: str | None = None
    question: bool = False
    condition: bool = False
    modifiers: list[Argument] = field(default_factory=list)
    appositions: dict[int, list[Argument]] = field(default_factory=dict)
    contrasts: list[Predicate] = field(default_factory=list)

    def triples(self, *, phrases: bool = False) -> list[tuple[str | None, str, str | None]]:
        """(subject, verb, object) for each pairing, with None for a missing one. Only verbs have any."""
        if not self.is_verb or not (self.subjects or self.objects):
            return []

        def names(arguments: list[Argument]) -> list[str | None]:
            return [argument.phrase if phrases else argument.word for argument in arguments] or [None]

        return list(product(names(self.subjects), [self.word], names(self.objects)))


def with_fields(fields: dict[str, Any]) -> Predicate:
    """A predicate that takes over this dictionary, which may lack the fields that have plain defaults.

    A frozen class's own `__init__` sets each field by a call, and takes ten times as long.
    """
    predicate = object.__new__(Predicate)
    object.__setattr__(predicate, "__dict__", fields)
    return predicate
