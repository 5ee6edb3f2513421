"""Gathering each predicate's arguments, by the graph's own slots and by plain roles."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from graphparse.graph import Graph
from graphparse.meaning import from_ccg, from_tags, from_ud
from graphparse.meaning.links import Reading, Role, folded_words
from graphparse.meaning.phrases import Phrases, reach

_NEGATIONS = frozenset({"not", "n't", "never"})


class Argument(NamedTuple):
    """A word and the phrase that it heads, which is `graph.words[start:end]`."""

    word: str
    phrase: str
    position: int
    start: int
    end: int


@dataclass(frozen=True)
class Predicate:
    """A word with its arguments. Every list has one entry for each conjunct, and may be empty.

    Attributes:
        word: The predicate itself.
        position: Its index in the sentence.
        category: Its CCG category, if the graph has categories.
        slots: Its arcs exactly as the graph has them, by label. The key is None if there is no label.
        is_verb: Whether it is a main verb. Auxiliaries and the "to" of an infinitive are not.
        passive: Whether it is passive. The roles below are those of the active sentence all the same.
        negated: Whether "not" or "never" modifies it or its auxiliaries.
        subjects: Who does it.
        objects: To whom or what it is done.
        indirect_objects: The receiver, as in "gave her a book".
        complements: The clauses and adjectives that it takes, as in "wants to sell" and "is cheap".
        prepositions: What follows each preposition or subordinator on it, by that word in lower case.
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

    def triples(self, *, phrases: bool = False) -> list[tuple[str | None, str, str | None]]:
        """(subject, verb, object) for each pairing, with None for a missing one. Only verbs have any."""
        if not self.is_verb or not (self.subjects or self.objects):
            return []

        def names(arguments: list[Argument]) -> list[str | None]:
            return [argument.phrase if phrases else argument.word for argument in arguments] or [None]

        return list(product(names(self.subjects), [self.word], names(self.objects)))


def predicates(graph: Graph) -> list[Predicate]:
    """Each verb and each other word that has arguments, in the order of the sentence."""
    scheme = from_ccg if from_ccg.applies(graph) else from_ud if from_ud.applies(graph) else from_tags
    sentence = _Sentence(graph, scheme.read(graph))
    return [sentence.predicate(word) for word in sorted(sentence.slots.keys() | sentence.reading.verbs)]


class _Sentence:
    def __init__(self, graph: Graph, reading: Reading):
        self.graph, self.reading = graph, reading
        self.words = folded_words(graph)
        self.phrases = Phrases(graph, reading.links)
        self.slots: dict[int, dict[str | None, set[int]]] = {}
        for arc in sorted(graph.arcs, key=lambda arc: arc.label or ""):
            self.slots.setdefault(arc.predicate, {}).setdefault(arc.label, set()).add(arc.argument)
        self.dependents: dict[tuple[int, Role], set[int]] = defaultdict(set)
        self.auxiliaries: dict[int, list[int]] = defaultdict(list)
        self.introduced: dict[int, list[int]] = defaultdict(list)  # function words to what they lead to
        for head, dependent, role in reading.links:
            self.dependents[head, role].add(dependent)
            if role is Role.HELPED:
                self.auxiliaries[dependent].append(head)
            if role in (Role.HELPED, Role.INTRODUCED):
                self.introduced[head].append(dependent)

    def predicate(self, word: int) -> Predicate:
        group = reach(word, self.auxiliaries, lambda _: True)
        own = {role: self.dependents[word, role] for role in Role}
        surface_subjects = own[Role.SUBJECT] or self._gather(group, Role.SUBJECT)
        modifiers = self._gather(group, Role.MODIFIER)
        linkers = {
            other
            for other in modifiers | own[Role.COMPLEMENT]
            if self._is_preposition(other, is_complement=other not in modifiers)
        }
        slots = self.slots.get(word, {})
        core = surface_subjects.union(own[Role.OBJECT], own[Role.INDIRECT_OBJECT], own[Role.COMPLEMENT])
        walls, slot_walls = sorted(core | group), sorted({word}.union(*slots.values()))

        prepositions = self._prepositions(word, linkers)
        subjects, objects, indirect_objects = (
            self._arguments(words, word, walls)
            for words in (surface_subjects, own[Role.OBJECT], own[Role.INDIRECT_OBJECT])
        )
        passive = word in self.reading.passives
        if passive:  # with an object left behind, as in "she was given a book", the subject is the receiver
            objects, indirect_objects = (objects, subjects) if objects else (subjects, indirect_objects)
            subjects = prepositions.pop("by", [])
        return Predicate(
            word=self.graph.words[word],
            position=word,
            category=self.graph.categories[word] if self.graph.categories else None,
            slots={label: self._arguments(words, word, slot_walls) for label, words in slots.items()},
            is_verb=word in self.reading.verbs,
            passive=passive,
            negated=any(self.words[modifier] in _NEGATIONS for modifier in modifiers),
            subjects=subjects,
            objects=objects,
            indirect_objects=indirect_objects,
            complements=self._contents(own[Role.COMPLEMENT] - linkers, word, walls),
            prepositions=prepositions,
        )

    def _prepositions(self, word: int, linkers: set[int]) -> dict[str, list[Argument]]:
        prepositions: dict[str, list[Argument]] = {}
        for linker in sorted(linkers):
            following = self.dependents[linker, Role.INTRODUCED]
            arguments = self._contents(following, linker, sorted({linker, word, *following}))
            prepositions.setdefault(self.words[linker], []).extend(arguments)
        return prepositions

    def _gather(self, heads: Iterable[int], role: Role) -> set[int]:
        return {dependent for head in heads for dependent in self.dependents[head, role]}

    def _is_preposition(self, word: int, *, is_complement: bool) -> bool:
        """A complement's "that" or "whether" only marks a clause. "On" in "relies on it" does more."""
        marks_clause = is_complement and self.words[word] in ("that", "whether", "if")
        return bool(self.dependents[word, Role.INTRODUCED]) and not marks_clause

    def _arguments(self, words: Iterable[int], predicate: int, walls: list[int]) -> list[Argument]:
        spans = ((word, *self.phrases.span(word, predicate, walls)) for word in sorted(words))
        return [
            Argument(self.graph.words[word], self.phrases.text(start, end), word, start, end)
            for word, start, end in spans
        ]

    def _contents(self, words: Iterable[int], predicate: int, walls: list[int]) -> list[Argument]:
        """Arguments named by their content words: "sell" for "to sell", "left" for "that he has left"."""
        found: dict[int, Argument] = {}
        for argument in self._arguments(words, predicate, walls):
            chain = reach(argument.position, self.introduced, lambda _: True)
            for word in sorted(chain - self.introduced.keys() or {argument.position}):
                found.setdefault(word, argument._replace(word=self.graph.words[word], position=word))
        return list(found.values())
