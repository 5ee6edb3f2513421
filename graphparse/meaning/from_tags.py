"""Roles guessed from English tags and word order, for graphs with no labels or with SemEval's."""

from collections import defaultdict

from graphparse.graph import Graph
from graphparse.meaning.english import AUXILIARIES, BE, GET, HAVE
from graphparse.meaning.links import Links, Role

# Penn and universal tags, by their first letters.
_VERB = ("V", "MD", "AUX")
_NOUN = ("N", "PRP", "PRON", "PROPN", "CD", "EX", "$")
_LINKER = ("IN", "TO", "W", "ADP", "SCONJ", "PART")
_ADJECTIVE = ("JJ", "ADJ")
_COORDINATOR = ("CC", ",", ";")

# SemEval's DM, PAS and PSD name a verb's logical roles, which a passive does not turn round.
_LOGICAL_ROLES = {
    **dict.fromkeys(("ARG1", "verb_ARG1", "ACT-arg"), Role.SUBJECT),
    **dict.fromkeys(("ARG2", "verb_ARG2", "PAT-arg"), Role.OBJECT),
    **dict.fromkeys(("ARG3", "verb_ARG3", "ADDR-arg"), Role.INDIRECT_OBJECT),
}


def read(graph: Graph) -> Links:
    """Without tags no word has a role, and phrases simply follow the arcs."""
    reading = Links(graph)
    tags, words = reading.tags, reading.words
    labels: dict[int, dict[int, str | None]] = defaultdict(dict)
    for arc in sorted(graph.arcs, key=lambda arc: arc.argument):
        labels[arc.predicate][arc.argument] = arc.label

    logical = set()
    for word, arguments in labels.items():
        if not tags[word].startswith(_VERB) and words[word] != "to":
            _read_other(reading, tags, word, list(arguments))
        elif any(label in _LOGICAL_ROLES for label in arguments.values()):
            logical.add(word)
            reading.verbs.add(word)
            for argument, label in arguments.items():
                role = _LOGICAL_ROLES.get(label or "", Role.MODIFIER)
                is_clause = role not in (Role.SUBJECT, Role.MODIFIER) and tags[argument].startswith(_VERB)
                reading.add(word, argument, Role.COMPLEMENT if is_clause else role)
        elif words[word] == "to" and not tags[max(arguments)].startswith(_VERB):
            _read_other(reading, tags, word, list(arguments))
        else:
            _read_verb(reading, tags, words, word, list(arguments))
    reading.passives = _passives(reading, tags, words) - logical
    reading.set_forms_by_tags()
    return reading


def _read_verb(reading: Links, tags: list[str], words: list[str], verb: int, arguments: list[int]) -> None:
    reading.verbs.add(verb)
    nouns = []
    for argument in arguments:
        tag = tags[argument]
        if tag.startswith(_VERB) and argument > verb and words[verb] in AUXILIARIES:
            reading.add(verb, argument, Role.HELPED)
            reading.verbs.discard(verb)
        elif tag.startswith(_VERB + _LINKER + _ADJECTIVE) and argument > verb:
            reading.add(verb, argument, Role.COMPLEMENT)
        elif tag.startswith((*_NOUN, *_ADJECTIVE, "DT", "DET")):
            nouns.append(argument)
        else:
            reading.add(verb, argument, Role.MODIFIER)
    before = _coordinations(tags, [noun for noun in nouns if noun < verb])
    after = _coordinations(tags, [noun for noun in nouns if noun > verb])
    roles = [(group, Role.SUBJECT if group is before[-1] else Role.OBJECT) for group in before]
    roles += [(group, Role.OBJECT if group is after[-1] else Role.INDIRECT_OBJECT) for group in after]
    for group, role in roles:
        for noun in group:
            reading.add(verb, noun, role)


def _coordinations(tags: list[str], nouns: list[int]) -> list[list[int]]:
    """Group the nouns that a conjunction or comma joins, unless a relative pronoun follows it."""
    groups: list[list[int]] = []
    for noun in nouns:
        between = tags[groups[-1][-1] + 1 : noun] if groups else []
        joints = [tag for tag in between if tag.startswith((*_COORDINATOR, "W"))]
        if joints and joints[-1].startswith(_COORDINATOR):
            groups[-1].append(noun)
        else:
            groups.append([noun])
    return groups


def _read_other(reading: Links, tags: list[str], word: int, arguments: list[int]) -> None:
    tag = tags[word]
    following = _coordinations(tags, [argument for argument in arguments if argument > word])
    for argument in arguments:
        if tag.startswith(_LINKER):
            introduces = bool(following) and argument in following[0]
        elif tag.startswith(("POS", *_NOUN)):  # nouns modify nouns to their right, and verbs
            introduces = argument < word and not tags[argument].startswith(_VERB)
        else:
            introduces = not tag
        if introduces:
            reading.add(word, argument, Role.INTRODUCED if tag.startswith(_LINKER) else Role.MODIFIER)
        else:
            reading.add(argument, word, Role.MODIFIER)


def _passives(reading: Links, tags: list[str], words: list[str]) -> set[int]:
    """Past participles, but for those that "have" helps."""
    helpers = defaultdict(set)
    for head, dependents in enumerate(reading.below):
        for dependent, role in dependents.items():
            if role is Role.HELPED:
                helpers[dependent].add(words[head])
            elif dependent < head:
                helpers[head].add(words[dependent])
    return {
        verb
        for verb in reading.verbs
        if tags[verb] == "VBN"
        and words[verb] not in BE
        and (helpers[verb] & (BE | GET) or not helpers[verb] & HAVE)
    }
