"""How a verb stands in its sentence: asserted, asked, supposed, or the complement of another."""

from itertools import pairwise

from graphparse.meaning.english import CONDITIONALS, MODALS
from graphparse.meaning.links import COMPLEMENT, CONJUNCT, HELPED, INTRODUCED, MODIFIER, SUBJECT, Links
from graphparse.meaning.negation import follows_negative_phrase
from graphparse.meaning.particles import particle
from graphparse.meaning.prepositions import long_preposition
from graphparse.text.lists import word_set

_STOPS = word_set(". ! ; :")
_ASKING = word_set("whether if")
_FRONTED = word_set("nor neither so never only not rarely seldom hardly scarcely little no")
_SUPPOSING = word_set("had should were")
# The "who" of "asked who left" is the subject of one verb, but its clause belongs to the other.
_RANKS = {HELPED: 0, COMPLEMENT: 1, INTRODUCED: 2}


def _full_lemma(reading: Links, verb: int) -> str:
    """The lemma with its particle."""
    place = particle(reading, verb)
    return reading.lemma(verb) if place is None else f"{reading.lemma(verb)} {reading.words[place]}"


def modal(reading: Links, group: list[int]) -> str | None:
    for helped, auxiliary in pairwise(group):
        word = reading.words[auxiliary]
        if word in MODALS and not (word == "'d" and _is_perfect(reading, auxiliary, helped)):
            return MODALS[word]
    return None


def _is_perfect(reading: Links, auxiliary: int, helped: int) -> bool:
    return reading.tags[helped] in ("VBN", "VBD") and reading.tags[auxiliary] != "MD"


def standing(reading: Links, verb: int, asks: bool) -> tuple[str | None, bool, bool]:
    """What the verb is under, whether it is a question, and whether it is a condition.

    This climbs through the words that it is a complement of, to the top of its clause. `asks` says whether
    the sentence has a question mark.
    """
    under, question, condition = None, False, False
    path, adjective, linkers = [verb], "", list[str]()
    for word in path:
        head, role = _governor(reading, word)
        if word in reading.inverted and not follows_negative_phrase(reading, word):
            if reading.words[word] in _SUPPOSING and not _is_asked(reading, word):
                condition = True
            elif _FRONTED.isdisjoint(reading.words[max(word - 3, 0) : word]):
                question = True
        if head is None or head in path:
            question = question or (asks and _is_asked(reading, max(path)))
            break
        if role is MODIFIER:
            condition = condition or not CONDITIONALS.isdisjoint(linkers)
            break
        if role is INTRODUCED:
            linkers.append(reading.spelling(long_preposition(reading, head)))
        elif role is COMPLEMENT:
            question, linkers = question or not _ASKING.isdisjoint(linkers), []
            if head not in reading.verbs:
                adjective = f" {reading.words[head]}"
            elif under is None:
                under = _full_lemma(reading, head) + (adjective or _adjective_before(reading, head, word))
        elif role is not HELPED and role is not CONJUNCT:
            break
        path.append(head)
    return under, question, condition or (head is None and not CONDITIONALS.isdisjoint(linkers))


def _adjective_before(reading: Links, verb: int, clause: int) -> str:
    """The " hard" of "it is hard to go", where the clause is the verb's and not the adjective's."""
    for word in reading.dependents(verb, COMPLEMENT):
        if word < clause and reading.tags[word].startswith(("JJ", "ADJ")):
            return f" {reading.words[word]}"
    return ""


def _governor(reading: Links, word: int) -> tuple[int | None, int]:
    heads = reading.above[word]
    if not heads:
        return None, SUBJECT
    head, *others = heads
    if others:
        head = min(heads, key=lambda head: (_RANKS.get(heads[head], 3), heads[head], abs(head - word)))
    return head, heads[head]


def _is_asked(reading: Links, verb: int) -> bool:
    """Whether a question mark ends its clause. One inside a quotation or brackets counts only for them."""
    following = reading.words[verb:]
    depth = 0
    for place, word in enumerate(following):
        if word[0] in "?!" and "?" in word and not depth:
            return True
        if word in _STOPS and not depth:
            return False
        if word == '"':
            depth = 0 if depth else int('"' in following[place + 1 :])
        elif word in ("(", ")"):
            depth = int(word == "(")
    return False
