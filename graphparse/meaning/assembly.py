"""Gathering each predicate's arguments, by the graph's own slots and by plain roles."""

from operator import itemgetter
from typing import Any

from graphparse.graph import Graph
from graphparse.meaning import from_ccg, from_tags, from_ud, negation
from graphparse.meaning.adjuncts import Adjuncts, take_agents
from graphparse.meaning.conjuncts import conjuncts
from graphparse.meaning.english import NAMING
from graphparse.meaning.links import COMPLEMENT, INDIRECT_OBJECT, MODIFIER, OBJECT, SUBJECT, Links, Role
from graphparse.meaning.particles import particle
from graphparse.meaning.phrases import Argument, Phrases
from graphparse.meaning.predicate import Predicate, with_fields
from graphparse.meaning.standing import modal, standing

Slots = dict[str | None, list[Argument]]
Slot = tuple[str, int, str | None]  # an arc's label for sorting, its argument and its label

_FIELDS = {SUBJECT: "subjects", OBJECT: "objects", INDIRECT_OBJECT: "indirect_objects"}
_ORDER = itemgetter(0, 1)


def predicates(graph: Graph) -> list[Predicate]:
    """Each verb and each other word that has arguments, in the order of the sentence."""
    sentence = Sentence(graph)
    arcs: dict[int, list[Slot]] = {verb: [] for verb in sentence.reading.verbs}
    for predicate, argument, label, _, _, _ in graph.arcs:
        arcs.setdefault(predicate, []).append((label or "", argument, label))
    return [sentence.predicate(word, sentence.slots(word, arcs[word])) for word in sorted(arcs)]


class Sentence:
    """A graph, read once for all of its predicates."""

    def __init__(self, graph: Graph):
        self.graph = graph
        self.reading: Links = from_ccg.read(graph) or from_ud.read(graph) or from_tags.read(graph)
        self.phrases = Phrases(graph, self.reading)
        self.asks = "?" in "".join(self.reading.words)
        self.may_deny = not negation.NEGATIVE_WORDS.isdisjoint(self.reading.words)
        self.negators = negation.negators(self.reading) if self.may_deny else []

    def slots(self, word: int, arcs: list[Slot]) -> Slots:
        walls = [word]
        for _, other, _ in arcs:
            walls.append(other)
        walls.sort()
        slots: Slots = {}
        for _, other, label in sorted(set(arcs), key=_ORDER) if len(arcs) > 1 else arcs:
            slots.setdefault(label, []).append(self.phrases.argument(other, word, walls))
        return slots

    def predicate(self, word: int, slots: Slots) -> Predicate:
        categories, is_verb = self.graph.categories, word in self.reading.verbs
        fields: dict[str, Any] = {
            "word": self.graph.words[word],
            "position": word,
            "category": categories[word] if categories else None,
            "slots": slots,
            "is_verb": is_verb,
            "passive": False,
            "negated": False,
            "subjects": [],
            "objects": [],
            "indirect_objects": [],
            "complements": [],
            "prepositions": {},
            "modifiers": [],
            "appositions": {},
            "contrasts": [],
        }
        if not is_verb and not self.reading.below[word]:
            return with_fields(fields)
        group = self.reading.group(word)
        place = particle(self.reading, word) if is_verb else None
        excepted = self._add_arguments(fields, group, place)
        for negator in self.negators:
            fields["negated"] |= negation.negates(self.reading, negator, group)
        if not is_verb:
            return with_fields(fields)
        self._add_verb(fields, group, place)
        found = with_fields(fields)
        return negation.with_polarity(found, self.reading, excepted) if self.may_deny else found

    def _add_arguments(
        self, fields: dict[str, Any], group: list[int], place: int | None
    ) -> dict[str, list[Argument]]:
        """Fill in the surface roles, less the particle's `place`. Gives the prepositions after "but not"."""
        word, phrases, own = group[0], self.phrases, self._dependents(group)
        nouns: dict[Role, list[int]] = {}
        walls, others = group[:], []
        for other in sorted(own):
            role = own[other]
            if role <= INDIRECT_OBJECT:
                nouns.setdefault(role, []).append(other)
            elif role is not COMPLEMENT and role is not MODIFIER:
                continue
            elif other != place and other not in self.negators:
                others.append(other)
            walls.append(other)
        walls.sort()
        for role, words in nouns.items():
            fillers = [phrases.argument(other, word, walls) for other in words]
            fields[_FIELDS[role]] = conjuncts(phrases, fillers, word, walls, fields["appositions"])
        excepted: dict[str, list[Argument]] = {}
        if others:
            found = Adjuncts(fields["complements"], fields["prepositions"], fields["modifiers"], excepted)
            found.add(phrases, word, others, own, walls)
        if word in self.reading.passives:
            fields["passive"] = True
            # With an object left behind, as in "she was given a book", the subject is the receiver.
            fields["indirect_objects" if fields["objects"] else "objects"] = fields["subjects"]
            agents = take_agents(self.reading, fields["prepositions"])
            fields["subjects"] = conjuncts(phrases, agents, word, walls, fields["appositions"])
        return excepted

    def _add_verb(self, fields: dict[str, Any], group: list[int], place: int | None) -> None:
        reading, verb = self.reading, group[0]
        fields["lemma"] = lemma = reading.lemma(verb)
        if place is not None:
            fields["lemma"], fields["particle"] = f"{lemma} {reading.words[place]}", reading.words[place]
        if fields["indirect_objects"] and lemma in NAMING:  # elected her president
            fields["complements"] = fields["objects"] + fields["complements"]
            fields["objects"], fields["indirect_objects"] = fields["indirect_objects"], []
        if len(group) > 1:
            fields["modal"] = modal(reading, group)
        if self.asks or reading.inverted or reading.above[group[-1]]:
            fields["under"], fields["question"], fields["condition"] = standing(reading, verb, self.asks)

    def _dependents(self, group: list[int]) -> dict[int, Role]:
        """A verb's own, with its auxiliaries' modifiers, and their subjects if it has none."""
        own = self.reading.below[group[0]]
        if len(group) == 1:
            return own
        lent = (MODIFIER,) if SUBJECT in own.values() else (MODIFIER, SUBJECT)
        links = (link for auxiliary in group[1:] for link in self.reading.below[auxiliary].items())
        return {word: role for word, role in links if role in lent and word not in group} | own
