"""What hangs on a verb besides its nouns: complements, prepositions, adverbs, and the "by" of a passive."""

from typing import NamedTuple

from graphparse.meaning.brackets import BRACKETS
from graphparse.meaning.english import DATE, MANNERS, TIMES
from graphparse.meaning.links import APPOSITION, COMPLEMENT, MODIFIER, OBJECT, Links, Role
from graphparse.meaning.negation import is_excepted
from graphparse.meaning.phrases import Argument, Phrases
from graphparse.meaning.prepositions import is_punctuation, preposition
from graphparse.text.lists import word_set

_NO_ADVERBS = word_set("and or but nor both either not n't")
_ALSO_NAMES = word_set("march april may june august day")


class Adjuncts(NamedTuple):
    """The lists to fill. `excepted` is for the prepositions that follow "but not"."""

    complements: list[Argument]
    prepositions: dict[str, list[Argument]]
    modifiers: list[Argument]
    excepted: dict[str, list[Argument]]

    def add(
        self, phrases: Phrases, verb: int, words: list[int], own: dict[int, Role], walls: list[int]
    ) -> None:
        """Sort out these of the verb's `own` dependents. An adjective lends it its prepositions."""
        reading, done = phrases.reading, range(0)
        for word in words:
            if word in done:
                continue
            role = own.get(word)
            if linker := preposition(reading, word, is_complement=role is COMPLEMENT):
                done, following = linker
                self._add_preposition(phrases, word, done, following, walls)
            elif role is COMPLEMENT:
                self.complements.extend(phrases.contents([word], verb, walls))
                if word not in reading.verbs and OBJECT not in own.values():  # effective against malaria
                    words += _lent(reading, word, words)
            elif reading.words[word] in BRACKETS and (aside := phrases.bracketed(word)):
                done = range(aside.start, aside.end)
                self.modifiers.append(aside)
            elif _is_adverbial(reading, word):
                self.modifiers.extend(phrases.contents([word], verb, walls))

    def _add_preposition(
        self, phrases: Phrases, word: int, parts: range, following: list[int], walls: list[int]
    ) -> None:
        reading = phrases.reading
        name = reading.spelling(parts)
        if name in ("until", "till", "since") and parts.start == 1 and reading.words[0] == "not":
            name = f"not {name}"
        if qualifiers := [
            other for other in reading.below[word] if other < parts.start and other not in following
        ]:
            self._add_qualifiers(phrases, word, qualifiers, walls)
        arguments = phrases.contents(following, word, sorted([*walls, parts[-1], *following]))
        may_be_agent = name == "by" and reading.passives and is_agent(reading, arguments[0])
        if APPOSITION in reading.below[following[-1]].values() and not may_be_agent:
            arguments = [phrases.with_asides(each, walls) for each in arguments]
        if name == "between" and len(arguments) > 1:  # neither end is a fact alone
            first, last = arguments[0], arguments[-1]
            arguments = [phrases.spanning(first.position, first.start, last.end, first.start, last.end)]
        for argument in arguments:
            is_denied = is_excepted(reading, parts.start) or is_excepted(reading, argument.start)
            (self.excepted if is_denied else self.prepositions).setdefault(name, []).append(argument)

    def _add_qualifiers(self, phrases: Phrases, word: int, qualifiers: list[int], walls: list[int]) -> None:
        """The "two days" of "two days after the sale", and the "only" of "only in May"."""
        reading = phrases.reading
        kept = [
            other for other in qualifiers if _is_adverbial(reading, other) and len(reading.above[other]) == 1
        ]
        self.modifiers.extend(phrases.contents(kept, word, sorted([*walls, word])))


def _is_adverbial(reading: Links, word: int) -> bool:
    spelt = reading.words[word]
    return not (
        spelt in _NO_ADVERBS or is_punctuation(spelt) or (reading.word(word - 1), spelt) == ("not", "only")
    )


def _lent(reading: Links, adjective: int, known: list[int]) -> list[int]:
    return [
        word
        for word, role in sorted(reading.below[adjective].items())
        if word > adjective
        and (role is COMPLEMENT or role is MODIFIER)
        and word not in known
        and preposition(reading, word, is_complement=True)
    ]


def take_agents(reading: Links, prepositions: dict[str, list[Argument]]) -> list[Argument]:
    """Take the doers out of a passive's prepositions."""
    agents = [each for each in prepositions.get("by", ()) if is_agent(reading, each)]
    if agents:
        prepositions["by"] = [each for each in prepositions["by"] if each not in agents]
        if not prepositions["by"]:
            del prepositions["by"]
    return agents


def is_agent(reading: Links, argument: Argument) -> bool:
    """Whether what follows "by" is a doer, and not a time, a means or a measure."""
    head, word = argument.position, reading.words[argument.position]
    if word in _ALSO_NAMES and head > argument.start and reading.tags[head - 1] == "NNP":
        return True
    if head in reading.verbs or word in TIMES or DATE.fullmatch(word):
        return False
    if word in MANNERS:
        return "of" in reading.words[head : argument.end] or reading.word(head - 1) in ("the", "a", "an")
    return not (word.isdigit() and reading.word(head - 1) in TIMES)
