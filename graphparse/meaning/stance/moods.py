"""Whether a clause is asked or supposed, and which clauses depend on a condition or are alternatives."""

import re

from graphparse.meaning.clauses import Attachment, attachment, form, helped
from graphparse.meaning.conjuncts import is_approximation
from graphparse.meaning.english import CONDITIONALS
from graphparse.meaning.links import COMPLEMENT, MODIFIER, Links
from graphparse.meaning.negation import follows_negative_phrase
from graphparse.meaning.prepositions import long_preposition
from graphparse.meaning.stance.signatures import WH_WORDS
from graphparse.text.lists import word_set

_STOPS = word_set(". ! ; :")
_ASKING = word_set("whether if")
_FRONTED = word_set("nor neither so never only not rarely seldom hardly scarcely little no")
_RESTRICTING = word_set("until till since after when once in on by with")
_SUPPOSING = word_set("had should were")
_CONCESSIVE = frozenset({"even if", "whether", "in case"})  # the main clause holds either way
_OFFERS = word_set("want like prefer need wish interested ask looking")
_OF_CONDITIONS = word_set("event case condition assumption proviso")
_OVERDUE = re.compile(r"\bit (?:is|'s|was) (?:high |about )?time(?: that)?$")
CONDITION_WORDS = word_set("if unless provided providing assuming supposing long permitting") | _OF_CONDITIONS


def is_question(reading: Links, verb: int, hung: Attachment, *, has_mark: bool) -> bool:
    """Whether its own clause asks. `has_mark` says whether the sentence has a question mark."""
    if hung.role is COMPLEMENT and hung.linker in _ASKING:
        return True
    is_fronted = not _FRONTED.isdisjoint(reading.words[max(hung.top - 3, 0) : hung.top])
    is_fronted = is_fronted or _follows_restriction(reading, hung.top)
    if _is_inverted(reading, hung.top) and not (is_fronted or _supposes_by_inversion(reading, hung.top)):
        return True
    if not has_mark or not is_asked(reading, verb):
        return False
    if hung.host is not None:  # a quoted question
        first, last = sorted((hung.host, verb))
        return hung.role is COMPLEMENT and '"' in reading.words[first:last]
    return reading.words[reading.leftmost(hung.top)] in WH_WORDS or _is_last_statement(
        reading, verb, hung.top
    )


def _follows_restriction(reading: Links, top: int) -> bool:
    """As in "not until the next day did it rain", however long the phrase."""
    opens = reading.words[0] in ("not", "only") and reading.word(1) in _RESTRICTING
    return opens and "," not in reading.words[:top]


def _is_last_statement(reading: Links, verb: int, top: int) -> bool:
    """The mark makes a question of "You left?", but not of the first clause in "I left, did you?"."""
    if any(word > verb for word in reading.inverted):
        return False
    if (
        any(reading.words[word] == "i" for word in reading.subjects(verb))
        and reading.forms.get(top) == "finite"
    ):
        return False
    later = (attachment(reading, other) for other in reading.verbs if other > verb)
    return not any(each.host is None and min(reading.subjects(each.top), default=0) > verb for each in later)


def is_condition(reading: Links, hung: Attachment) -> bool:
    """Whether its own clause is supposed: after "if", "in the event that" or "had I known"."""
    if hung.linker in CONDITIONALS:
        return hung.role is not COMPLEMENT
    if _is_proviso(reading, hung.top):
        return True
    if hung.linker == "that" and hung.host is not None:
        return _names_condition(reading, hung.host)
    return _is_inverted(reading, hung.top) and _supposes_by_inversion(reading, hung.top)


def opens_by_supposing(reading: Links) -> bool:
    """As in "Had it sold, we would know", which a parser easily takes for a statement with no subject."""
    return reading.word(0) in _SUPPOSING and not reading.vocabulary.isdisjoint(("would", "could", "might"))


def is_overdue(reading: Links, verb: int) -> bool:
    """As in "it is high time we left", where nobody has left."""
    start = reading.leftmost(min(reading.subjects(verb), default=verb))
    before = reading.spelling(range(max(start - 5, 0), start))  # the phrase has at most five words
    return start < verb and _OVERDUE.search(before) is not None


def _is_inverted(reading: Links, word: int) -> bool:
    return word in reading.inverted and not follows_negative_phrase(reading, word)


def _supposes_by_inversion(reading: Links, auxiliary: int) -> bool:
    return reading.words[auxiliary] in _SUPPOSING and not is_asked(reading, auxiliary)


def _is_proviso(reading: Links, word: int) -> bool:
    """As in "weather permitting"."""
    ends_phrase = reading.words[word] == "permitting" and not reading.word(word + 1).isalnum()
    return ends_phrase and word > 0 and reading.tags[word - 1].startswith("N") and word in reading.verbs


def _names_condition(reading: Links, noun: int) -> bool:
    return reading.words[noun] in _OF_CONDITIONS and not {"in", "on"}.isdisjoint(
        reading.words[max(noun - 2, 0) : noun]
    )


def consequents(reading: Links) -> set[int]:
    """The verbs that hold only on some condition."""
    found = set()
    for place, word in enumerate(reading.words):
        if word in _OF_CONDITIONS:
            supposes = _names_condition(reading, place) and reading.word(place + 1) in ("that", "of")
        elif word == "permitting":
            supposes = _is_proviso(reading, place)
        elif word in CONDITION_WORDS and place not in reading.verbs:
            linker = reading.spelling(long_preposition(reading, place))
            supposes = linker in CONDITIONALS and linker not in _CONCESSIVE and not _is_aside(reading, place)
        else:
            supposes = place in reading.inverted and _supposes_by_inversion(reading, place)
        if supposes:
            found |= _modified(reading, place)
    return found


def _is_aside(reading: Links, place: int) -> bool:
    """Nothing depends on a late "if you like", or on the "if not" of "most, if not all"."""
    following = reading.words[place + 1 : place + 5]
    if following[:1] == ["you"] and place > 1:
        return not _OFFERS.isdisjoint(following)
    return following[:1] in (["not"], ["any"], ["anything"], ["ever"]) and not reading.verbs & {
        word for head in reading.below[place] for word in reading.contents(head)
    }


def _modified(reading: Links, word: int) -> set[int]:
    """The verbs that a phrase modifies. One that hangs on nothing modifies the nearest main verb."""
    path = [word]
    for current in path:
        heads = reading.above[current]
        hosts = {helped(reading, head) for head, role in heads.items() if role is MODIFIER}
        if verbs := hosts & reading.verbs:
            return verbs | {verb for head in heads for verb in reading.contents(head)}
        if COMPLEMENT in heads.values() and not reading.verbs.isdisjoint(heads):
            return set()
        path += [head for head in heads if head not in path][:1]
    outside = [verb for verb in reading.verbs if not reading.is_within(verb, word)]
    main = [verb for verb in outside if _is_main(attachment(reading, verb))]
    return set(sorted(main, key=lambda verb: abs(verb - word))[:1])


def _is_main(hung: Attachment) -> bool:
    return hung.host is None and not hung.linker


def alternatives(reading: Links) -> set[int]:
    """The verbs that "or" joins."""
    found = set()
    for place, word in enumerate(reading.words):
        if word != "or" or is_approximation(reading, place):
            continue
        later = min((verb for verb in reading.verbs if verb > place), default=None)
        if later is None or not _opens_clause(reading, place + 1, later):
            continue
        hung = attachment(reading, later)
        for verb in sorted((verb for verb in reading.verbs if verb < place), reverse=True):
            other = attachment(reading, verb)
            if other.host == hung.host and form(reading, other.top) == form(reading, hung.top):
                found |= {verb, later}
                break
    return found


def _opens_clause(reading: Links, start: int, verb: int) -> bool:
    """Whether nothing but the verb's own subject, auxiliaries and adverbs lies between `start` and it."""
    group, subjects = reading.group(verb), reading.subjects(verb)
    if subjects and min(subjects) >= start:
        return reading.leftmost(min(subjects)) == start
    return all(word in group or reading.tags[word] in ("RB", "ADV") for word in range(start, verb))


def is_asked(reading: Links, verb: int) -> bool:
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
