"""One pass from the top of a sentence down, in which each clause learns from its governor how it stands."""

from collections.abc import Container
from typing import NamedTuple

from graphparse.meaning.clauses import Attachment, attachment, form
from graphparse.meaning.english import SAYING
from graphparse.meaning.links import COMPLEMENT, INTRODUCED, MODIFIER, RELATIVE, SUBJECT
from graphparse.meaning.phrases import Phrases
from graphparse.meaning.predicate import Predicate
from graphparse.meaning.stance import signatures, standing
from graphparse.meaning.stance.signatures import FOLLOWS, HEDGES, OPEN, PRESUPPOSED
from graphparse.text.lemmas import noun_lemma
from graphparse.text.lists import word_set

SO, NOT_SO, UNKNOWN = 0, 1, 2  # the truth of a clause, which is also its column in a signature
_OPPOSITE = (NOT_SO, SO, UNKNOWN)
_TRUTHS = {"+": SO, "s": SO, "-": NOT_SO, "n": NOT_SO, "?": UNKNOWN, "w": UNKNOWN}
_STANCES = ("asserted", "denied", "open")

_INDEFINITE = word_set("a an no some someone somebody something somewhere one nobody nothing")
_WHOEVER = word_set("any anyone anybody anything whoever whatever whichever")
_UNIQUE = word_set("first second third last only")
_LATER = word_set("tomorrow next")
_ABILITY = ("can", "could")


class Standing(NamedTuple):
    """How a clause stands.

    Attributes:
        truth: `SO`, `NOT_SO` or `UNKNOWN`, by the lights of whoever's words it is in.
        is_hearsay: Whether those are not the writer's.
        speaker: Whose they are, if that is known.
        under: The lemma of the word whose complement it is.
    """

    truth: int = SO
    is_hearsay: bool = False
    speaker: str | None = None
    under: str | None = None
    question: bool = False
    condition: bool = False

    @property
    def stance(self) -> str:
        if self.is_hearsay:
            return "reported" if self.truth == SO else "open"
        return _STANCES[self.truth]

    def opposite(self) -> "Standing":
        return self._replace(truth=_OPPOSITE[self.truth])


PLAIN = Standing()


def _is_idle(verb: Predicate) -> bool:
    """Whether its modal leaves nothing open. What one cannot do, one does not do."""
    modal = verb.modal or ""
    return (verb.negated and modal in _ABILITY) or verb.lemma in signatures.IDLE_MODALS.get(modal, ())


class Standings:
    """The standing of each word of a sentence that is asked for, found from that of its host.

    Attributes:
        root: What the sentence's main clauses inherit.
        quoted: The words between quotation marks.
        quoted_speaker: Who says them, where no verb in the graph does.
        adrift: The words that were parsed without the start of their sentence.
    """

    def __init__(self, phrases: Phrases, verbs: dict[int, Predicate]):
        self.phrases, self.reading, self.verbs = phrases, phrases.reading, verbs
        self.root = PLAIN
        self.quoted: Container[int] = ()
        self.quoted_speaker: str | None = None
        self.adrift: Container[int] = ()
        self._known: dict[int, Standing] = {}
        reading = self.reading
        self._has_mark = "?" in "".join(reading.words)
        self._has_hedge = not reading.vocabulary.isdisjoint(HEDGES)
        self._alternatives = standing.alternatives(reading) if "or" in reading.vocabulary else ()
        may_suppose = reading.inverted or not reading.vocabulary.isdisjoint(standing.CONDITION_WORDS)
        self._consequents = standing.consequents(reading) if may_suppose else ()

    def of(self, word: int) -> Standing:
        """For a verb, this is the standing of its event, so "did not go" is `NOT_SO`."""
        known, path = self._known, dict[int, Attachment]()
        host: int | None = word
        while host is not None and host not in known and host not in path:
            path[host] = hung = attachment(self.reading, host)
            host = hung.host
        for each, hung in reversed(path.items()):
            if hung.host in known:
                inherited = self._inherited(each, hung, hung.host, known[hung.host])
            else:
                inherited = self._main(each, hung)
            known[each] = self._own(each, hung, inherited) if each in self.verbs else inherited
        return known[word]

    def of_event_noun(self, noun: int) -> Standing:
        """A noun is governed as a gerund would be: "prevented the sale" denies it."""
        found, hung = self.of(noun), attachment(self.reading, noun)
        if hung.host is not None:
            above = self.of(hung.host)
            if "no" in map(self.reading.word, self.reading.below[noun]) and above.truth != UNKNOWN:
                found = above._replace(truth=NOT_SO)
            elif signature := self._of_event(hung, hung.host):
                found = self._by_signature(signature, hung.host, above)
        found = Standing(found.truth, found.is_hearsay, found.speaker)
        return self._in_quotation(noun, self._hedged(noun, found))

    def _of_event(self, hung: Attachment, host: int) -> str | None:
        if hung.role is not SUBJECT or host in self.reading.passives:
            return signatures.for_event(self._lemma(host), hung.linker)
        said = (self._lemma(host), *map(self.reading.word, self.reading.dependents(host, COMPLEMENT)))
        return next(filter(None, map(signatures.OF_SUBJECT_EVENTS.get, said)), None)

    def of_lost_complement(self, verb: int) -> Standing:
        """That of the clauses after "Acme denies that:", which are other sentences."""
        signature = self._look_up(signatures.VERBS, verb, "finite", None) or OPEN
        return self._by_signature(signature, verb, self.of(verb))._replace(under=self._lemma(verb))

    def _main(self, word: int, hung: Attachment) -> Standing:
        """A clause that hangs on nothing is a statement only if it has a tense."""
        if word not in self.verbs:
            return self.root
        signature = self._adverbial(word, hung) if hung.linker else FOLLOWS
        is_order = form(self.reading, hung.top) in ("bare", "to") or self.reading.tags[hung.top] == "VB"
        if (
            is_order
            or signature[SO] == "?"
            or word in self.adrift
            or standing.opens_by_supposing(self.reading)
        ):
            return self.root._replace(truth=UNKNOWN)
        return self.root

    def _inherited(self, word: int, hung: Attachment, host: int, above: Standing) -> Standing:
        reading = self.reading
        if word not in self.verbs and hung.role is not COMPLEMENT:  # a noun lies where its clause does
            return above if above.truth != NOT_SO else above._replace(truth=UNKNOWN)
        if word not in self.verbs and reading.lemma(host) == "be" and not hung.linker:
            return above
        kind, under = form(reading, hung.top), None
        if host in self.verbs:
            if hung.role is MODIFIER:
                kinds = (kind, None) if kind == "ing" and hung.top == host + 1 else (hung.linker,)
                signature = self._look_up(signatures.VERBS, host, *kinds) or self._adverbial(word, hung)
            else:
                signature, under = self._of_verb(word, hung, host, kind)
        elif self._is_relative(hung, host, kind):
            return self._relative(word, hung, host, above)
        else:
            signature, under = self._of_other(hung, host, kind)
        truth, is_hearsay, speaker = self._by_signature(signature, host, above)[:3]
        if under is None:
            return Standing(truth, is_hearsay, speaker)
        return Standing(truth, is_hearsay, speaker, under, above.question, above.condition)

    def _by_signature(self, signature: str, host: int, above: Standing) -> Standing:
        letter = signature[above.truth]
        if letter == "p":
            letter = "+" if self._tense(host) == "past" else "?"
        if letter == "?" and signature[SO] == "s" and self._is_writers_own(host, above):
            letter = "+"
        if letter in "snw":
            return Standing(_TRUTHS[letter], True, self._sayer(host))
        return Standing(_TRUTHS[letter], above.is_hearsay, above.speaker)

    def _is_writers_own(self, host: int, above: Standing) -> bool:
        """In "I must say that it works", the writer does say it."""
        verb = self.verbs.get(host)
        if verb is None or verb.negated or above.question or above.condition or verb.lemma not in SAYING:
            return False
        return any(self.reading.words[each.position] in ("i", "we") for each in verb.subjects)

    def _of_verb(self, word: int, hung: Attachment, host: int, kind: str) -> tuple[str, str | None]:
        """The signature for a verb's complement or subject, and the name of what that is under."""
        reading, lemma = self.reading, self._lemma(host)
        under = lemma if hung.role is COMPLEMENT else None
        for other in reading.dependents(host, COMPLEMENT):  # it is hard to go; that he left is true
            is_adjective = other != word and reading.tags[other].startswith(("JJ", "ADJ"))
            if is_adjective and (other < word or hung.role is SUBJECT):
                signature = self._look_up(signatures.ADJECTIVES, other, kind, None)
                return signature or OPEN, under and f"{lemma} {reading.words[other]}"
        if hung.role is SUBJECT:
            return PRESUPPOSED if hung.linker in signatures.WH_WORDS else "p??", None
        if word not in self.verbs:
            return self._look_up(signatures.VERBS, host, hung.linker or "to", None) or FOLLOWS, under
        if hung.linker in signatures.WH_WORDS and kind == "finite":
            return "+++" if lemma not in ("ask", "wonder") else "w??", under
        if hung.linker in signatures.MANNER_LINKERS or (
            hung.linker and kind == "finite" and hung.linker != "that"
        ):
            return self._look_up(signatures.VERBS, host, hung.linker) or self._adverbial(word, hung), under
        signature = self._look_up(signatures.VERBS, host, hung.linker, kind, None)
        if signature is None and kind == "finite":
            signature = "s??"  # most verbs that take a statement are ways of saying or thinking it
        elif signature is None and hung.linker == "for" and kind == "ing":
            signature = FOLLOWS
        return signature or OPEN, under

    def _of_other(self, hung: Attachment, host: int, kind: str) -> tuple[str, str]:
        """The same for a clause under a noun or an adjective."""
        reading = self.reading
        if reading.tags[host].startswith(("JJ", "ADJ", "RB")):
            verb = attachment(reading, host).host
            under = (
                f"{self._lemma(verb)} {reading.words[host]}" if verb in self.verbs else reading.words[host]
            )
            signature = self._look_up(signatures.ADJECTIVES, host, hung.linker, kind, None)
            if signature is None and kind == "finite" and hung.linker not in ("", "that"):
                signature = signatures.LINKERS.get(hung.linker, FOLLOWS)
            return signature or OPEN, under
        signature = self._look_up(signatures.NOUNS, host, hung.linker, kind, None) or OPEN
        if signature[SO] == "s" and self._sayer(host) is None:
            signature = OPEN
        if kind == "to" and self._is_spent(host):
            signature = FOLLOWS
        elif kind == "to" and any(self._is_unique(word) for word in (host, *reading.below[host])):
            signature = "p??"  # the first woman to climb it
        return signature, self._lemma(host)

    def _is_spent(self, noun: int) -> bool:
        """As in "took the time to explain"."""
        verb = attachment(self.reading, noun).host
        return verb in self.verbs and (self._lemma(verb), self.reading.words[noun]) in signatures.EFFORTS

    def _is_unique(self, word: int) -> bool:
        return self.reading.words[word] in _UNIQUE or self.reading.tags[word] == "JJS"

    def _adverbial(self, verb: int, hung: Attachment) -> str:
        """A clause of time that is in the past is taken for granted. Otherwise it follows its host."""
        kind, linkers = form(self.reading, hung.top), signatures.LINKERS
        if kind == "participle" and hung.linker == "as":  # as shown above
            return PRESUPPOSED
        if kind in ("to", "bare"):
            return FOLLOWS if self.reading.word(hung.top - 1) == "only" else OPEN
        if signature := linkers.get(f"{hung.linker}/{kind}") or linkers.get(hung.linker):
            return signature
        is_past = verb in self.verbs and self.verbs[verb].tense == "past"
        if kind == "finite" and hung.linker in signatures.TIME_LINKERS:
            return PRESUPPOSED if self.reading.tags[hung.top] == "VBD" else FOLLOWS
        if kind == "finite":
            return FOLLOWS if hung.linker in ("as", "like", "where") and not is_past else PRESUPPOSED
        if hung.linker or (before := self.reading.word(hung.top - 1)) not in (",", "(", "--", ""):
            return FOLLOWS
        return (
            PRESUPPOSED if before in ("(", "") else "++?"
        )  # it is set off, and so is not denied with its host

    def _is_relative(self, hung: Attachment, host: int, kind: str) -> bool:
        reading = self.reading
        if hung.role is RELATIVE:
            return kind != "to"
        if hung.role is INTRODUCED or kind in ("to", "bare") or hung.role is COMPLEMENT:
            return False
        if kind != "finite":
            return not hung.linker and not self._look_up(signatures.NOUNS, host, kind)
        return hung.linker not in signatures.LINKERS and reading.tags[host] not in ("JJ", "RB")

    def _relative(self, verb: int, hung: Attachment, noun: int, above: Standing) -> Standing:
        """What describes a particular thing is taken for granted. "A firm that sells" may not exist."""
        reading = self.reading
        opening = reading.words[noun + 1 : hung.top]
        if "," in opening and hung.linker and hung.linker != "that":  # an aside, which is the writer's own
            return self.root
        marks = {reading.words[word] for word in (noun, *reading.below[noun]) if word <= noun}
        if verb in self.verbs and self.verbs[verb].tense == "past":
            truth = SO
        elif not _WHOEVER.isdisjoint(marks):
            truth = UNKNOWN
        elif above.truth == SO or form(reading, hung.top) == "participle":
            truth = SO
        else:
            truth = SO if _INDEFINITE.isdisjoint(marks) else UNKNOWN
        return Standing(truth, above.is_hearsay, above.speaker)

    def _own(self, word: int, hung: Attachment, found: Standing) -> Standing:
        """What a verb's own clause adds to the standing that it inherits."""
        reading, verb = self.reading, self.verbs[word]
        if hung.linker or reading.inverted or self._has_mark:
            question = standing.is_question(reading, word, hung, has_mark=self._has_mark)
            condition = standing.is_condition(reading, hung)
            if question or condition:
                found = found._replace(
                    truth=UNKNOWN, question=question or found.question, condition=condition or found.condition
                )
        if (
            (verb.modal and not _is_idle(verb))
            or verb.tense == "future"
            or word in self._consequents
            or (word in self._alternatives and not verb.negated)
            or (verb.modifiers and verb.tense != "past" and self._is_planned(verb))
        ):
            found = found._replace(truth=UNKNOWN)
        elif reading.word(hung.top - 1) in ("than", "of") and self._is_passed_over(hung.top):
            found = found._replace(truth=UNKNOWN if self._is_open_before(word) else NOT_SO)
        elif verb.negated:
            found = found.opposite()
        if self._has_hedge:
            for member in reading.group(word):
                found = self._hedged(member, found)
        if sources := verb.prepositions.get("according to"):
            found = found._replace(is_hearsay=True, speaker=self.phrases.joined(sources))
        return self._in_quotation(word, found) if self.quoted else found

    def _in_quotation(self, word: int, found: Standing) -> Standing:
        if word in self.quoted and not found.speaker:
            return found._replace(is_hearsay=True, speaker=self.quoted_speaker)
        return found

    def _hedged(self, word: int, found: Standing) -> Standing:
        for other, role in self.reading.below[word].items():
            letter = HEDGES.get(self.reading.words[other]) if role is MODIFIER else None
            if letter == "s":
                found = found._replace(is_hearsay=True)
            elif letter == "?" or (letter == "-" and found.truth != SO):
                found = found._replace(truth=UNKNOWN)
            elif letter == "-" and (word not in self.verbs or other == word - 1):
                found = found.opposite()
        return found

    def _is_planned(self, verb: Predicate) -> bool:
        """As in "we leave tomorrow" and "is coming next week"."""
        words = self.reading.words
        return any(
            words[each.start] == "tomorrow" or (words[each.start] == "next" and each.end > each.start + 1)
            for each in verb.modifiers
        )

    def _is_passed_over(self, top: int) -> bool:
        """A parser may take "rather than" for a conjunction, which has no arcs."""
        return self.reading.spelling(range(max(top - 2, 0), top)) in ("rather than", "instead of")

    def _is_open_before(self, verb: int) -> bool:
        earlier = max((other for other in self._known if other < verb and other in self.verbs), default=None)
        return earlier is not None and self._known[earlier].truth == UNKNOWN

    def _look_up(self, table: dict[str, str], word: int, *kinds: str | None) -> str | None:
        """The first entry for the word with one of these prepositions or forms. None stands for any."""
        lemma = self._lemma(word)
        for kind in kinds:
            if signature := table.get(lemma if kind is None else f"{lemma}/{kind}"):
                return signature
        return None

    def _lemma(self, word: int) -> str:
        if word in self.verbs:
            return self.verbs[word].lemma or ""
        return noun_lemma(self.reading.words[word], self.reading.tags[word])

    def _tense(self, word: int) -> str | None:
        """That of the nearest clause at or above the word that has one."""
        path = [word]
        for current in path:
            if current in self.verbs and self.verbs[current].tense:
                return self.verbs[current].tense
            host = attachment(self.reading, current).host
            if host is not None and host not in path:
                path.append(host)
        return None

    def _sayer(self, host: int) -> str | None:
        """A verb's subject, or the "Acme" of "Acme's claim"."""
        if host in self.verbs:
            sayers = self.verbs[host].subjects
        else:
            sayers = [self.phrases.argument(word, host, [host]) for word in self.reading.possessors(host)]
        return self.phrases.joined(sayers) if sayers else None
