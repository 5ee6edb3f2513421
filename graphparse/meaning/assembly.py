"""Gathering each predicate's arguments, by the graph's own slots and by plain roles."""

from graphparse.graph import Graph
from graphparse.meaning import adjuncts, conjuncts, from_ccg, from_tags, from_ud, negation, particles
from graphparse.meaning.english import NAMING
from graphparse.meaning.links import (
    APPOSITION,
    COMPLEMENT,
    INDIRECT_OBJECT,
    MODIFIER,
    OBJECT,
    SUBJECT,
    Reading,
    Role,
)
from graphparse.meaning.phrases import Argument, Phrases
from graphparse.meaning.predicate import Predicate
from graphparse.meaning.standing import Standing, modal, standing

Slots = dict[str | None, list[Argument]]

_ROLES = range(len(Role))
_CONJUNCTIONS = frozenset({"and", "or", "but", "nor", "both", "either"})


def predicates(graph: Graph) -> list[Predicate]:
    """Each verb and each other word that has arguments, in the order of the sentence."""
    sentence = Sentence(graph)
    arcs: dict[int, dict[str | None, set[int]]] = {verb: {} for verb in sentence.reading.verbs}
    for predicate, argument, label, _, _, _ in graph.arcs:
        arcs.setdefault(predicate, {}).setdefault(label, set()).add(argument)
    return [sentence.predicate(word, sentence.slots(word, arcs[word])) for word in sorted(arcs)]


class Sentence:
    """A graph, read once for all of its predicates."""

    def __init__(self, graph: Graph):
        self.graph = graph
        self.reading: Reading = from_ccg.read(graph) or from_ud.read(graph) or from_tags.read(graph)
        self.phrases = Phrases(graph, self.reading)
        self.may_deny = not negation.NEGATIVE_WORDS.isdisjoint(self.reading.words)
        self.negators = negation.negators(self.reading) if self.may_deny else []

    def slots(self, word: int, arcs: dict[str | None, set[int]]) -> Slots:
        walls = sorted({word}.union(*arcs.values()))
        return {
            label: [self.phrases.argument(other, word, walls) for other in sorted(arcs[label])]
            for label in sorted(arcs, key=lambda label: label or "")
        }

    def predicate(self, word: int, slots: Slots) -> Predicate:
        reading = self.reading
        spelt, category = (
            self.graph.words[word],
            self.graph.categories[word] if self.graph.categories else None,
        )
        is_verb = word in reading.verbs
        if not is_verb and not reading.below[word]:
            return Predicate(spelt, word, category, slots, False, False, False, [], [], [], [], {})

        group = reading.group(word)
        own = self._dependents(group)
        walls = sorted(
            group + own[SUBJECT] + own[OBJECT] + own[INDIRECT_OBJECT] + own[COMPLEMENT] + own[MODIFIER]
        )
        place = particles.particle(reading, word) if is_verb else None
        complements, prepositions, modifiers, excepted = self._adjuncts(word, own, walls, place)
        appositions: dict[int, list[Argument]] = {}
        subjects = self._nouns(own[SUBJECT], word, walls, appositions) if own[SUBJECT] else []
        objects = self._nouns(own[OBJECT], word, walls, appositions) if own[OBJECT] else []
        receivers = (
            self._nouns(own[INDIRECT_OBJECT], word, walls, appositions) if own[INDIRECT_OBJECT] else []
        )
        lemma = reading.lemma(word) if is_verb else None
        passive = word in reading.passives
        if passive:  # with an object left behind, as in "she was given a book", the subject is the receiver
            objects, receivers = (objects, subjects) if objects else (subjects, receivers)
            subjects = self._conjuncts(self._take_agents(prepositions), word, walls, appositions)
        if receivers and lemma in NAMING:
            objects, receivers, complements = receivers, [], objects + complements
        particle = None if place is None else reading.words[place]
        under, question, condition = standing(reading, word) if is_verb else Standing()
        found = Predicate(
            word=spelt,
            position=word,
            category=category,
            slots=slots,
            is_verb=is_verb,
            passive=passive,
            negated=bool(self.negators) and any(negation.negates(reading, n, group) for n in self.negators),
            subjects=subjects,
            objects=objects,
            indirect_objects=receivers,
            complements=complements,
            prepositions=prepositions,
            lemma=f"{lemma} {particle}" if particle else lemma,
            particle=particle,
            modal=modal(reading, group) if len(group) > 1 else None,
            under=under,
            question=question,
            condition=condition,
            modifiers=modifiers,
            appositions=appositions,
        )
        return negation.with_polarity(found, reading, excepted) if self.may_deny and is_verb else found

    def _dependents(self, group: list[int]) -> list[list[int]]:
        """A verb's dependents by role. Auxiliaries lend it their modifiers, and a subject if need be."""
        below = self.reading.below
        own: list[list[int]] = [[] for _ in _ROLES]
        for word, role in sorted(below[group[0]].items()):
            own[role].append(word)
        if len(group) > 1:
            lent = [link for auxiliary in group[1:] for link in below[auxiliary].items()]
            own[SUBJECT] = own[SUBJECT] or sorted({word for word, role in lent if role is SUBJECT})
            modifiers = {word for word, role in lent if role is MODIFIER}.union(own[MODIFIER])
            own[MODIFIER] = sorted(modifiers.difference(group))
        return own

    def _adjuncts(
        self, word: int, own: list[list[int]], walls: list[int], particle: int | None
    ) -> tuple[list[Argument], dict[str, list[Argument]], list[Argument], dict[str, list[Argument]]]:
        """The complements, prepositions and other modifiers, and the prepositions after "but not"."""
        reading = self.reading
        complements: list[Argument] = []
        modifiers: list[Argument] = []
        prepositions: dict[str, list[Argument]] = {}
        excepted: dict[str, list[Argument]] = {}
        pending, done = own[COMPLEMENT] + own[MODIFIER], {particle, *self.negators}
        for other in pending:
            if other in done:
                continue
            done.add(other)
            is_complement = reading.below[word].get(other) is COMPLEMENT
            if linker := adjuncts.preposition(reading, other, is_complement=is_complement):
                parts, following = linker
                done.update(parts)
                name = " ".join(reading.words[parts.start : parts.stop])
                inner = sorted([*walls, parts[-1], *following])
                for argument in self._contents(following, other, inner):
                    is_excepted = self.may_deny and any(
                        negation.is_excepted(reading, start) for start in (parts.start, argument.start)
                    )
                    (excepted if is_excepted else prepositions).setdefault(name, []).append(argument)
            elif is_complement:
                complements += self._contents([other], word, walls)
                if other not in reading.verbs and not own[OBJECT]:  # effective against malaria
                    pending += [
                        further
                        for further, role in reading.below[other].items()
                        if further > other
                        and role in (COMPLEMENT, MODIFIER)
                        and adjuncts.preposition(reading, further, is_complement=True)
                    ]
            elif other in own[MODIFIER] and self._is_adverbial(other):
                modifiers += self._contents([other], word, walls)
        return complements, prepositions, modifiers, excepted

    def _is_adverbial(self, word: int) -> bool:
        spelt = self.reading.words[word]
        if spelt == "only" and self.reading.word(word - 1) == "not":
            return False
        return spelt not in _CONJUNCTIONS and spelt not in ("not", "n't") and spelt[-1:] not in ",;:\"'()-*"

    def _contents(self, words: list[int], predicate: int, walls: list[int]) -> list[Argument]:
        """Arguments that are named by their content words."""
        found: dict[int, Argument] = {}
        for word in words:
            argument = self.phrases.argument(word, predicate, walls)
            for content in self.reading.contents(word) if self.reading.below[word] else [word]:
                if content not in found:
                    _, phrase, _, start, end = argument
                    found[content] = Argument(self.graph.words[content], phrase, content, start, end)
        return list(found.values())

    def _take_agents(self, prepositions: dict[str, list[Argument]]) -> list[Argument]:
        agents = [each for each in prepositions.get("by", ()) if adjuncts.is_agent(self.reading, each)]
        if agents:
            prepositions["by"] = [each for each in prepositions["by"] if each not in agents]
            if not prepositions["by"]:
                del prepositions["by"]
        return agents

    def _nouns(
        self, words: list[int], verb: int, walls: list[int], appositions: dict[int, list[Argument]]
    ) -> list[Argument]:
        return self._conjuncts(
            [self.phrases.argument(word, verb, walls) for word in words], verb, walls, appositions
        )

    def _conjuncts(
        self, fillers: list[Argument], word: int, walls: list[int], appositions: dict[int, list[Argument]]
    ) -> list[Argument]:
        if len(fillers) > 1:
            fillers = conjuncts.part(self.reading, fillers, appositions)
        if len(fillers) > 1:
            fillers = [conjuncts.without_correlatives(self.reading, self.phrases, each) for each in fillers]
        for filler in fillers:
            if APPOSITION in self.reading.below[filler.position].values():
                others = sorted(self.reading.dependents(filler.position, APPOSITION))
                inner = sorted([*walls, filler.position, *others])
                appositions.setdefault(filler.position, []).extend(self._contents(others, word, inner))
        return fillers
