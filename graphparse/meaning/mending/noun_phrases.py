"""Noun phrases whose arcs, though they may be CCG's own, name the wrong thing for a role."""

from itertools import product

from graphparse.meaning.english import DATE, TIMES
from graphparse.meaning.links import COMPLEMENT, HELPED, INTRODUCED, MODIFIER, OBJECT, SUBJECT, Links
from graphparse.text.lists import word_set

_QUANTIFIERS = word_set("none neither all both each some many most few several any half much part % percent")
_MEASURES = word_set("% percent times")


def narrow_to_quantifiers(reading: Links) -> None:
    """In "forty paintings, two of which depict it", only two do."""
    for pronoun, word in enumerate(reading.words):
        if word not in ("whom", "which") or pronoun < 3 or reading.words[pronoun - 1] != "of":
            continue
        part, of = pronoun - 2, pronoun - 1
        if reading.words[part] not in _QUANTIFIERS and reading.tags[part] not in ("CD", "JJS"):
            continue
        wholes = [noun for noun in reading.above[pronoun] if noun < part]
        wholes += [noun for noun in reading.below[of] if noun < part and noun not in wholes]
        clauses = [top for own in (part, of, pronoun) for top in reading.below[own] if top > pronoun]
        if not wholes or not clauses:
            continue
        for each in (part, of, pronoun):
            for head in [head for head in reading.above[each] if head < pronoun]:
                reading.remove(head, each)
            for other in [other for other in reading.below[each] if other in wholes or other > pronoun]:
                reading.remove(each, other)
        for whole in wholes:
            for head, role in list(reading.above[whole].items()):
                if head > pronoun and min(_clause_tops(reading, head)) in clauses:
                    reading.remove(head, whole)
                    reading.guess(head, part, role)
            reading.add(whole, pronoun, MODIFIER)
        for head in list(reading.above[part]):
            if min(_clause_tops(reading, head)) not in clauses:
                reading.remove(head, part)
        reading.add(part, of, MODIFIER)
        for top in clauses:
            reading.add(pronoun, top, INTRODUCED)
        reading.partitives.add(part)


def return_prepositions(reading: Links) -> None:
    """The "with" of "the tool with which he opened it" belongs to the verb, and governs the tool."""
    for pronoun, word in enumerate(reading.words):
        before = pronoun - 1
        if word not in ("whom", "which") or reading.below[pronoun].get(before) is not INTRODUCED:
            continue
        nouns = [noun for noun, role in reading.above[pronoun].items() if role is MODIFIER and noun < before]
        tops = [top for top in reading.below[pronoun] if top > pronoun and top in reading.forms]
        if nouns and tops and reading.tags[before] in ("IN", "TO"):
            for noun in nouns:
                reading.add(before, noun, INTRODUCED)
            for top in tops:
                reading.add(top, before, MODIFIER)


def _clause_tops(reading: Links, word: int) -> list[int]:
    """The word, and the verbs and auxiliaries that it is a complement of."""
    path = [word]
    for current in path:
        heads = reading.above[current]
        path += [
            head for head in heads if head in reading.forms and heads[head] > OBJECT and head not in path
        ]
    return path


def join_bounds(reading: Links) -> None:
    """The "at least" of "killed at least 12 people" belongs to the number.

    The GMB mostly makes it a preposition or a modifier of the clause, and so do the models that learnt there.
    """
    for at, word in enumerate(reading.words[:-2]):
        least, number = at + 1, at + 2
        if word != "at" or reading.words[least] != "least" or reading.tags[number] not in ("CD", "$"):
            continue
        heads = {head: role for head, role in reading.above[at].items() if head != least}
        if any(head > at and head not in reading.forms for head in heads):
            continue
        nouns = [noun for noun in reading.dependents(at, INTRODUCED) if noun > least]
        for each in (at, least):
            for other in [*reading.above[each], *reading.below[each]]:
                reading.remove(other, each)
                reading.remove(each, other)
        reading.add(number, at, MODIFIER)
        reading.add(at, least, INTRODUCED)
        for (head, role), noun in product(heads.items(), nouns):
            is_object = head in reading.verbs and head == at - 1 and role in (MODIFIER, COMPLEMENT)
            is_measure = reading.words[noun] in _MEASURES or reading.words[noun].removesuffix("s") in TIMES
            reading.guess(head, noun, OBJECT if is_object and not is_measure else role)


def free_dates(reading: Links) -> None:
    """The date in "born 12 June 1964" is no object."""
    for verb in reading.passives:
        for word in reading.dependents(verb, OBJECT):
            is_date = reading.words[word] in TIMES or DATE.fullmatch(reading.words[word])
            if is_date and word > verb and reading.tags[word] in ("NNP", "CD"):
                reading.add(verb, word, MODIFIER)


def free_clitics(reading: Links) -> None:
    """The "'s" of "Nadia's sold it" stands for "has", and is no part of the name."""
    for clitic, word in enumerate(reading.words):
        verb = clitic + 1
        if word != "'s" or clitic in reading.forms or reading.below[clitic] or verb not in reading.verbs:
            continue
        if reading.below[verb].get(clitic - 1) is SUBJECT and reading.tags[verb] in ("VBD", "VBN"):
            for head in list(reading.above[clitic]):
                reading.remove(head, clitic)
            if not reading.above[verb]:
                reading.add(clitic, verb, HELPED)
                reading.forms[clitic] = "finite"
                reading.tags = [*reading.tags[:clitic], "VBZ", "VBN", *reading.tags[verb + 1 :]]
