"""A word with its arguments, as users see it."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import product

from graphparse.meaning.phrases import Argument


@dataclass(slots=True)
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
        under: The lemma of the word that it is a complement of: "refuse" in "refused to buy", and "claim" in
            "claims that it paid". An adjective comes with its own verb: "be unable".
        question: Whether it is asked, directly or not.
        condition: Whether it is supposed, as after "if" and "unless".
        modifiers: Its adverbs and bare adverbials, such as "quickly" and "last week".
        appositions: Further names for an argument, by that argument's position.
        contrasts: The same verb with those conjuncts of which the opposite is said. "Acme bought Bolt but
            not Crane" has the object Bolt, and a negated contrast with the object Crane.
        stance: For a verb, "asserted" if the writer says that it is so, "reported" if someone else does,
            "denied" if the writer says that it is not, and else "open".
        speaker: The phrase for whoever's words it is in, if they are not the writer's.
        tense: "past", "present" or "future". A perfect is past, and a non-finite verb has None.
        pairings: The same verb once for each conjunct, where the arguments pair off, as in "Ann ordered tea
            and Bo coffee" and before "respectively".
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
    stance: str | None = None
    speaker: str | None = None
    tense: str | None = None
    pairings: list[Predicate] = field(default_factory=list)

    def triples(self, *, phrases: bool = False) -> list[tuple[str | None, str, str | None]]:
        """List who does what to whom. Only verbs have any triples, and `stance` says whether they hold.

        Args:
            phrases: Give each argument's whole phrase, and not its head word.

        Returns:
            (subject, verb, object) for each pairing, with None for a missing one.

        Example:
            >>> import graphparse
            >>> graph = graphparse.load().parse("The farmer sold the horse.")
            >>> [triple for each in graph.predicates() for triple in each.triples()]
            [('farmer', 'sold', 'horse')]
        """
        if self.pairings:
            return [triple for each in self.pairings for triple in each.triples(phrases=phrases)]
        if not self.is_verb or not (self.subjects or self.objects):
            return []

        def names(arguments: list[Argument]) -> list[str | None]:
            return [argument.phrase if phrases else argument.word for argument in arguments] or [None]

        return list(product(names(self.subjects), [self.word], names(self.objects)))
