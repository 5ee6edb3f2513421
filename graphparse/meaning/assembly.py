"""Gathering each predicate's arguments, by the graph's own slots and by plain roles."""

from operator import itemgetter

from graphparse.graph import Graph
from graphparse.meaning import from_ccg, from_tags, from_ud, negation
from graphparse.meaning.adjuncts import Adjuncts, take_agents
from graphparse.meaning.conjuncts import conjuncts
from graphparse.meaning.english import NAMING
from graphparse.meaning.links import (
    COMPLEMENT,
    INDIRECT_OBJECT,
    INTRODUCED,
    MODIFIER,
    OBJECT,
    SUBJECT,
    Links,
    Role,
)
from graphparse.meaning.mending.strays import wh_adverb
from graphparse.meaning.particles import particle
from graphparse.meaning.phrases import Argument, Phrases
from graphparse.meaning.predicate import Predicate
from graphparse.meaning.stance.tense import modal, tense

Slots = dict[str | None, list[Argument]]
Slot = tuple[str, int, str | None]  # an arc's label for sorting, its argument and its label

_FIELDS = {SUBJECT: "subjects", OBJECT: "objects", INDIRECT_OBJECT: "indirect_objects"}
_ORDER = itemgetter(0, 1)


class Assembler:
    """A graph, read once for all of its predicates. It says what each clause holds, and not how it stands."""

    def __init__(self, graph: Graph):
        self.graph = graph
        self.reading: Links = from_ccg.read(graph) or from_ud.read(graph) or from_tags.read(graph)
        self.phrases = Phrases(graph, self.reading)
        self._may_deny = not self.reading.vocabulary.isdisjoint(negation.NEGATIVE_WORDS)
        self._negators = negation.negators(self.reading) if self._may_deny else []

    def slots(self, word: int, arcs: list[Slot]) -> Slots:
        walls = sorted([word, *(other for _, other, _ in arcs)])
        slots: Slots = {}
        for _, other, label in sorted(set(arcs), key=_ORDER) if len(arcs) > 1 else arcs:
            slots.setdefault(label, []).append(self.phrases.argument(other, word, walls))
        return slots

    def bare(self, word: int) -> Predicate:
        """A predicate with no arguments yet."""
        graph, is_verb = self.graph, word in self.reading.verbs
        category = graph.categories[word] if graph.categories else None
        return Predicate(graph.words[word], word, category, {}, is_verb, False, False, [], [], [], [], {})

    def predicate(self, word: int) -> Predicate:
        reading, found = self.reading, self.bare(word)
        if not found.is_verb and not reading.below[word]:
            return found
        group = reading.group(word)
        place = particle(reading, word) if found.is_verb else None
        excepted = self._add_arguments(found, group, place)
        for negator in self._negators:
            found.negated |= negation.negates(reading, negator, group)
        if found.is_verb:
            self._add_verb(found, group, place)
            if self._may_deny:
                negation.settle_polarity(found, reading, excepted)
        return found

    def _add_arguments(
        self, found: Predicate, group: list[int], place: int | None
    ) -> dict[str, list[Argument]]:
        """Fill in the roles, less the particle's `place`. Gives the prepositions after "but not"."""
        word, phrases, own = group[0], self.phrases, self._dependents(group)
        nouns: dict[Role, list[int]] = {}
        walls, others = group[:], []
        for other in sorted(own):
            role = own[other]
            if role <= INDIRECT_OBJECT:
                nouns.setdefault(role, []).append(other)
            elif role is not COMPLEMENT and role is not MODIFIER:
                continue
            elif other != place and (other not in self._negators or self._is_more_than_negator(word, other)):
                others.append(other)
            walls.append(other)
            if self.reading.words[other] == "by":  # a later adjunct may have the agent for its doer
                walls += self.reading.dependents(other, INTRODUCED)
        walls.sort()
        for role, words in nouns.items():
            fillers = [phrases.argument(other, word, walls) for other in words]
            setattr(found, _FIELDS[role], conjuncts(phrases, fillers, word, walls, found.appositions))
        excepted: dict[str, list[Argument]] = {}
        if others:
            adjuncts = Adjuncts(found.complements, found.prepositions, found.modifiers, excepted)
            adjuncts.add(phrases, word, others, own, walls)
        if word in self.reading.passives:
            found.passive = True
            if found.objects:  # with an object left behind, as in "she was given a book"
                found.indirect_objects = found.subjects
            else:
                found.objects = found.subjects
            agents = take_agents(self.reading, found.prepositions)
            if agents and excepted:  # by aspirin, but not caffeine
                agents += take_agents(self.reading, excepted)
            found.subjects = conjuncts(phrases, agents, word, walls, found.appositions)
        return excepted

    def _is_more_than_negator(self, verb: int, word: int) -> bool:
        """The word "without" is a preposition too, and "Never" may be all that somebody says."""
        return self.reading.words[word] == "without" or (verb, word) in self.reading.guessed

    def _add_verb(self, found: Predicate, group: list[int], place: int | None) -> None:
        reading = self.reading
        found.lemma = lemma = reading.lemma(found.position)
        if place is not None:
            found.particle = reading.words[place]
            found.lemma = f"{lemma} {found.particle}"
        if found.indirect_objects and lemma in NAMING:  # elected her president
            found.complements = found.objects + found.complements
            found.objects, found.indirect_objects = found.indirect_objects, []
        if len(group) > 1:
            found.modal = modal(reading, group)
        if reading.above[group[-1]] and (adverb := wh_adverb(reading, group[-1])) is not None:
            found.modifiers.insert(0, self.phrases.spanning(adverb, adverb, adverb + 1, adverb, adverb + 1))
        found.tense = tense(reading, group, found.modal)

    def _dependents(self, group: list[int]) -> dict[int, Role]:
        """A verb's own, with its auxiliaries' modifiers, and their subjects if it has none."""
        own = self.reading.below[group[0]]
        if len(group) == 1:
            return own
        lent = (MODIFIER,) if SUBJECT in own.values() else (MODIFIER, SUBJECT)
        links = (link for auxiliary in group[1:] for link in self.reading.below[auxiliary].items())
        return {word: role for word, role in links if role in lent and word not in group} | own
