"""Links that a sentence has, but that CCG makes with no arc or that a parser often misses."""

from graphparse.meaning.clauses import helped
from graphparse.meaning.english import QUOTES, SAYING, SETTING_OFF, UTTERING
from graphparse.meaning.links import (
    APPOSITION,
    COMPLEMENT,
    INTRODUCED,
    MODIFIER,
    NOUN_TAGS,
    OBJECT,
    SUBJECT,
    Links,
)

_SUBORDINATORS = frozenset({"provided", "providing", "assuming", "supposing"})
_BEFORE_ATTRIBUTION = QUOTES | {",", "--", "-"}
_BEFORE_AFTERTHOUGHT = frozenset({",", "--", "-", ";", "("})


def link_the_rest(reading: Links, finite: set[int]) -> None:
    """`finite` holds the verbs and auxiliaries that have a tense."""
    if not SETTING_OFF.isdisjoint(reading.words):
        _link_asides(reading)
    if not _SUBORDINATORS.isdisjoint(reading.vocabulary):
        _link_subordinators(reading)
    if "or" in reading.vocabulary:
        _link_afterthought(reading, finite)
    for top in sorted(finite):
        if not reading.above[top]:
            verb = helped(reading, top)
            if verb in reading.verbs and reading.lemma(verb) in SAYING:
                _attach_quotation(reading, verb, finite)
                _attach_words_after(reading, verb)


def _link_subordinators(reading: Links) -> None:
    """The "provided" of "provided that he pays" is no verb, though its category may be one's."""
    for word in [word for word in reading.verbs if reading.words[word] in _SUBORDINATORS]:
        if reading.word(word - 1) in ("", ",", ";") and reading.word(word + 1) in ("that", ","):
            reading.verbs.discard(word)
            reading.passives.discard(word)
            del reading.forms[word]
            for other, role in list(reading.below[word].items()):
                if role is COMPLEMENT:
                    reading.add(word, other, INTRODUCED)
                elif role is SUBJECT:
                    reading.remove(word, other)


def _link_afterthought(reading: Links, finite: set[int]) -> None:
    """In "Acme bought Bolt, or so he said", the "so" stands for the clauses before it."""
    for so in [word for word in range(3, len(reading.words)) if reading.words[word] == "so"]:
        if reading.words[so - 1] != "or" or reading.words[so - 2] not in _BEFORE_AFTERTHOUGHT:
            continue
        tops = [top for top in sorted(finite) if not reading.above[top]]
        sayer = next((top for top in tops if min(reading.subjects(top), default=0) > so), None)
        if sayer is not None and reading.leftmost(min(reading.subjects(sayer))) == so + 1:
            for top in [top for top in tops if top < so]:
                reading.guess(helped(reading, sayer), top, COMPLEMENT)


def _link_asides(reading: Links) -> None:
    """A noun that a bracket, dash or colon sets off from another is in apposition to it."""
    for mark, word in enumerate(reading.words):
        if word not in SETTING_OFF or list(reading.above[mark].values()) != [MODIFIER]:
            continue
        (noun,), asides = reading.above[mark], list(reading.below[mark])
        if asides and all(reading.tags[each].startswith(NOUN_TAGS) for each in (noun, *asides)):
            reading.remove(noun, mark)
            for aside in asides:
                reading.remove(mark, aside)
                reading.add(noun, aside, APPOSITION)


def _attach_quotation(reading: Links, verb: int, finite: set[int]) -> None:
    """A verb of saying that is set off by punctuation, and has nothing to say, says the clause before it."""
    _free_verbless_quotation(reading, verb)
    if SUBJECT not in reading.below[verb].values() and reading.word(verb - 1) in _BEFORE_ATTRIBUTION:
        for word, role in list(reading.below[verb].items()):
            if role is OBJECT or (role is COMPLEMENT and reading.tags[word].startswith(NOUN_TAGS)):
                reading.guess(verb, word, SUBJECT)
    if COMPLEMENT in reading.below[verb].values():
        return
    speakers = reading.subjects(verb)
    if not speakers or (OBJECT in reading.below[verb].values() and reading.lemma(verb) != "tell"):
        return
    first = min(verb, reading.leftmost(min(speakers)))
    if reading.word(first - 1) not in _BEFORE_ATTRIBUTION:
        return
    for other in sorted(
        finite | reading.verbs, key=lambda other: (other not in finite, other > verb, -other)
    ):
        top = other
        for head, role in reading.above[other].items():
            if role is INTRODUCED and reading.tags[head].startswith("W"):  # "Why did he go?" she asked.
                top = head
        is_begun = other < first or min(reading.subjects(other), default=first) < first  # Acme, he said, lied
        if is_begun and other not in reading.group(verb) and reading.above[top].keys() <= {verb}:
            reading.guess(verb, top, COMPLEMENT)
            return
    if reading.word(first - 1) in QUOTES:
        _attach_verbless_quotation(reading, verb, first - 1)


def _verbless_quotation(reading: Links, closing: int) -> set[int]:
    """The words that this mark closes, unless there is a verb among them."""
    marks = [word for word in range(closing) if reading.words[word] == reading.words[closing]]
    quoted = range(marks[-1] + 1, closing) if marks else range(0)
    words = {word for word in quoted if reading.words[word][:1].isalnum()}
    return words if words.isdisjoint(reading.verbs) else set()


def _free_verbless_quotation(reading: Links, verb: int) -> None:
    """In: "No comment," she said, what is quoted is neither the subject nor the object."""
    nouns = [word for word, role in reading.below[verb].items() if role is SUBJECT or role is OBJECT]
    for closing in range(1, verb) if len(nouns) > 1 else ():
        if reading.words[closing] in QUOTES and reading.words[closing - 1] in (",", "!", "?"):
            if verb == closing + 1:  # but: "Mamma Mia!" tells a story
                has_speaker = max(nouns) > verb and reading.lemma(verb) in UTTERING
            else:  # but: "Panorama," a programme, reported it
                has_speaker = reading.words[verb - 1] != "," and any(closing < noun < verb for noun in nouns)
            for word in _verbless_quotation(reading, closing).intersection(nouns) if has_speaker else ():
                reading.remove(verb, word)


def _attach_verbless_quotation(reading: Links, verb: int, closing: int) -> None:
    """As in: "No," said Bo. Its head is the last word that hangs on no other word of it."""
    quoted = _verbless_quotation(reading, closing)
    if heads := [word for word in quoted if quoted.isdisjoint(reading.above[word])]:
        reading.guess(verb, max(heads), COMPLEMENT)


def _attach_words_after(reading: Links, verb: int) -> None:
    """The same for the clauses after its colon or its opening quote, as in: I tell them: do not buy it."""
    if COMPLEMENT in reading.below[verb].values():
        return
    for mark in range(verb + 1, len(reading.words)):
        if mark in reading.verbs:
            return
        if reading.words[mark] == ":" or reading.words[mark : mark + 2] == [",", '"']:
            for top in [top for top in reading.forms if top > mark and not reading.above[top]]:
                if reading.forms[top] in ("finite", "bare"):
                    reading.guess(verb, top, COMPLEMENT)
            return
