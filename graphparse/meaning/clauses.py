"""What a clause or a phrase hangs on, past its auxiliaries and the words that introduce it."""

from typing import NamedTuple

from graphparse.meaning.english import INFINITIVAL, TIMES
from graphparse.meaning.links import COMPLEMENT, CONJUNCT, HELPED, INTRODUCED, MODIFIER, OBJECT, Links, Role
from graphparse.meaning.prepositions import is_punctuation, long_preposition
from graphparse.text.lists import word_set

# The "who" of "asked who left" is the subject of one verb, but its clause belongs to the other.
_RANKS = {HELPED: 0, COMPLEMENT: 1, INTRODUCED: 2}
_RELATIVES = ("who", "whom", "which", "whose")
_PREVENTING = ("stop", "prevent")
_UNIQUE = word_set("first second third last only")
_DEFINITE = word_set("the its his her their our my your 's ' ’s ’")


class Attachment(NamedTuple):
    """How a word hangs in its sentence.

    Attributes:
        host: The verb, adjective or noun that it belongs to, or None at the top of the sentence.
        role: What it is to the host.
        linker: The preposition, subordinator or relative pronoun between them, or "".
        top: Its outermost auxiliary, or else itself.
    """

    host: int | None
    role: Role | None
    linker: str
    top: int


def attachment(reading: Links, word: int) -> Attachment:
    """In "left after he had eaten", "eaten" is a modifier of "left", by the linker "after"."""
    path, top, linker = [word], word, ""
    for current in path:
        heads = reading.above[current]
        if not heads:
            break
        head = next(iter(heads)) if len(heads) == 1 else _governor(reading, current)
        role = heads[head]
        if head in path:
            break
        if role is HELPED:
            top = head if top == current else top
        elif role is INTRODUCED and not reading.tags[head].startswith(("NN", "NOUN", "JJ")):
            if linker in ("", "that") and not is_punctuation(reading.words[head]):
                linker = reading.spelling(long_preposition(reading, head))
        elif role is MODIFIER and linker and head in long_preposition(reading, current):
            pass  # the "of" of "instead of" may hang on its first word
        elif role is not CONJUNCT:
            return Attachment(helped(reading, head), role, linker, top)
        path.append(head)
    return Attachment(None, None, linker, top)


def _governor(reading: Links, word: int) -> int:
    """The nearest head, but not the verb of a noun's own relative clause."""
    heads = reading.above[word]
    has_clause = any(other > word for other in reading.below[word]) and word not in reading.forms

    def rank(head: int) -> tuple[bool, int, bool, int]:
        is_own = has_clause and head > word and reading.is_within(head, word)
        return is_own, _RANKS.get(heads[head], 3), reading.words[head] in _RELATIVES, abs(head - word)

    return min(heads, key=rank)


def is_singled_out(reading: Links, noun: int) -> bool:
    """As in "the first woman to climb it", but not "last night" or "only four visits"."""
    marks = (noun, *reading.below[noun])
    return reading.words[noun] not in TIMES and any(
        reading.words[word] in _UNIQUE and (word == noun or reading.word(word - 1) in _DEFINITE)
        for word in marks
    )


def is_prevented(reading: Links, hung: Attachment, host: int) -> bool:
    """As in "stopped him leaving", where "from" is understood. In "stopped it using a brake" it is not."""
    if hung.linker or reading.forms.get(hung.top) != "ing" or reading.words[hung.top] == "using":
        return False
    has_object = any(host < word < hung.top for word in reading.dependents(host, OBJECT))
    return has_object and reading.lemma(host) in _PREVENTING and "," not in reading.words[host : hung.top]


def helped(reading: Links, word: int) -> int:
    """The main verb under an auxiliary. Any other word stands for itself."""
    if word in reading.verbs or HELPED not in reading.below[word].values():
        return word
    return reading.contents(word)[0]


def form(reading: Links, top: int) -> str:
    """That of a clause's outermost verb: "finite", "to", "ing", "participle" or "bare". Else it is ""."""
    return "to" if reading.words[top] in INFINITIVAL else reading.forms.get(top, "")
