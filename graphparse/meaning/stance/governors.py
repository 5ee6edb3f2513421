"""Which signature holds between a clause and the word that it hangs on."""

from graphparse.meaning.clauses import Attachment, attachment, form, is_prevented, is_singled_out
from graphparse.meaning.english import AIMS
from graphparse.meaning.links import COMPLEMENT, INTRODUCED, MODIFIER, RELATIVE, SUBJECT, Links
from graphparse.meaning.predicate import Predicate
from graphparse.meaning.stance import signatures
from graphparse.meaning.stance.signatures import (
    ADJECTIVES,
    FOLLOWS,
    IF_PAST,
    LINKERS,
    NOUNS,
    OPEN,
    PRESUPPOSED,
    PREVENTS,
    REPORTS,
    VERBS,
    WH_WORDS,
)
from graphparse.text.lemmas import noun_lemma
from graphparse.text.lists import word_set

_INDEFINITE = word_set("a an some someone somebody something somewhere one")
_WHOEVER = word_set("any anyone anybody anything whoever whatever whichever")
_NONE = word_set("no nobody nothing")
_ADJECTIVE_TAGS = ("JJ", "ADJ")


class Governors:
    """Looks up the words of one sentence in the tables."""

    def __init__(self, reading: Links, verbs: dict[int, Predicate]):
        self.reading = reading
        self.verbs = verbs

    def signature(self, word: int, hung: Attachment, host: int) -> tuple[str, str | None]:
        """The signature, and the name of what the word is under if it is a complement."""
        kind = form(self.reading, hung.top)
        if host in self.verbs and is_prevented(self.reading, hung, host):
            return PREVENTS, self.lemma(host)
        if hung.linker == "for" and self.reading.spelling(range(host, hung.top)).endswith("in advance for"):
            return OPEN, None
        if host in self.verbs and hung.role is MODIFIER:
            is_object = kind == "ing" and hung.top == host + 1  # denied paying, whatever its category
            kinds = (kind, None) if is_object else (hung.linker,)
            return self.look_up(VERBS, host, *kinds) or self.of_adverbial(word, hung), None
        if host in self.verbs:
            return self._under_verb(word, hung, host, kind)
        if self._is_relative(hung, host, kind):
            return self._of_relative(word, host, kind), None
        if self.reading.tags[host].startswith((*_ADJECTIVE_TAGS, "RB")):
            return self._under_adjective(hung, host, kind)
        return self._under_noun(hung, host, kind), self.lemma(host)

    def of_adverbial(self, verb: int, hung: Attachment) -> str:
        """A finite clause is taken for granted, unless it gives a time or a manner that is not yet past."""
        kind, before = form(self.reading, hung.top), self.reading.word(hung.top - 1)
        if kind in ("to", "bare"):
            return FOLLOWS if before == "only" else OPEN
        if signature := LINKERS.get(f"{hung.linker}/{kind}") or LINKERS.get(hung.linker):
            return signature
        if kind == "finite":
            is_time = hung.linker in signatures.TIME_LINKERS and not self._gives_reason(verb, hung)
            if not is_time or self.reading.tags[hung.top] == "VBD":
                return PRESUPPOSED
            return IF_PAST if hung.linker in signatures.AWAITING else FOLLOWS
        if hung.linker:
            return FOLLOWS
        return signatures.PARTICIPLES.get(before, FOLLOWS)

    def _gives_reason(self, verb: int, hung: Attachment) -> bool:
        """After "as", a state gives a reason and an act a time: "as it is late", but "as you leave"."""
        is_simple = len(self.reading.group(verb)) == 1 + (verb in self.reading.passives)
        return hung.linker == "as" and (not is_simple or self.lemma(verb) in signatures.STATES)

    def of_event_noun(self, hung: Attachment, host: int) -> str | None:
        """None where the event simply stands as its clause does."""
        if hung.role is SUBJECT and host not in self.reading.passives:
            said = (host, *self.reading.dependents(host, COMPLEMENT))
            found = [self.look_up(signatures.OF_SUBJECT_EVENTS, word, None) for word in said]
            return next(filter(None, found), None)
        by_linker = signatures.EVENT_LINKERS.get(hung.linker)
        return by_linker or self.look_up(signatures.OF_EVENTS, host, hung.linker or None)

    def _under_verb(self, word: int, hung: Attachment, host: int, kind: str) -> tuple[str, str | None]:
        reading, lemma = self.reading, self.lemma(host)
        under = lemma if hung.role is COMPLEMENT else None
        for other in reading.dependents(host, COMPLEMENT):  # it is hard to go; that he left is true
            is_adjective = other != word and reading.tags[other].startswith(_ADJECTIVE_TAGS)
            if is_adjective and (other < word or hung.role is SUBJECT):
                signature = self.look_up(ADJECTIVES, other, kind, None)
                return signature or OPEN, under and f"{lemma} {reading.words[other]}"
        if hung.role is SUBJECT:
            return PRESUPPOSED if hung.linker in WH_WORDS else IF_PAST, None
        if word not in self.verbs:
            return self.look_up(VERBS, host, hung.linker or "to", None) or FOLLOWS, under
        if kind == "finite":
            return self._of_statement(word, hung, host), under
        if hung.linker in signatures.MANNER_LINKERS:
            return self.look_up(VERBS, host, hung.linker) or self.of_adverbial(word, hung), under
        if lemma == "say" and host not in reading.passives:  # said to wait
            return OPEN, under
        return self.look_up(VERBS, host, hung.linker, kind, None) or OPEN, under

    def _of_statement(self, word: int, hung: Attachment, host: int) -> str:
        """Most verbs that take a finite clause are ways of saying or thinking it."""
        if hung.linker in WH_WORDS:
            return "w??" if self.lemma(host) in ("ask", "wonder") else PRESUPPOSED
        if hung.linker not in ("", "that"):
            return self.of_adverbial(word, hung)
        if self.lemma(host) == "be":
            return self._of_equated(word, self.verbs[host])
        return self.look_up(VERBS, host, "finite", None) or REPORTS

    def _of_equated(self, word: int, be: Predicate) -> str:
        """The nearest listed noun decides, in "the fear is that it fails" and "it is a lie that it fails"."""
        for noun in [each.position for each in be.objects + be.subjects if each.position < word]:
            if self._is_hedged(noun):
                break
            if signature := self.look_up(NOUNS, noun, "finite", None):
                return {PRESUPPOSED: FOLLOWS, REPORTS: OPEN}.get(signature, signature)
        return OPEN

    def _is_hedged(self, noun: int) -> bool:
        """As in "the supposed benefit"."""
        return any(self.reading.words[word] in signatures.HEDGES for word in self.reading.below[noun])

    def _under_adjective(self, hung: Attachment, host: int, kind: str) -> tuple[str, str]:
        verb, adjective = attachment(self.reading, host).host, self.reading.words[host]
        signature = self.look_up(ADJECTIVES, host, hung.linker, kind, None)
        if signature is None and kind == "finite" and hung.linker not in ("", "that"):
            signature = LINKERS.get(hung.linker, FOLLOWS)
        return signature or OPEN, f"{self.lemma(verb)} {adjective}" if verb in self.verbs else adjective

    def _under_noun(self, hung: Attachment, noun: int, kind: str) -> str:
        reading = self.reading
        if kind == "to":
            verb = attachment(reading, noun).host
            if verb in self.verbs and f"{self.lemma(verb)}/{reading.words[noun]}" in signatures.EFFORTS:
                return FOLLOWS
            if is_singled_out(reading, noun) and self.lemma(noun) not in AIMS:
                return IF_PAST  # the first woman to climb it
        signature = self.look_up(NOUNS, noun, hung.linker, kind, None) or OPEN
        return OPEN if signature == REPORTS and not reading.possessors(noun) else signature

    def _is_relative(self, hung: Attachment, host: int, kind: str) -> bool:
        if hung.role is RELATIVE:
            return kind != "to"
        if hung.role is INTRODUCED or hung.role is COMPLEMENT or kind in ("to", "bare"):
            return False
        if kind != "finite":
            return not hung.linker and not self.look_up(NOUNS, host, kind)
        if hung.linker in ("", "that") and self.look_up(NOUNS, host, "finite", None) in (OPEN, REPORTS):
            # The noun has a role in the clause of "the claim that he made", but not of "that he left".
            return any(self.reading.is_within(head, host) for head in self.reading.above[host])
        return hung.linker not in LINKERS and self.reading.tags[host] not in ("JJ", "RB")

    def _of_relative(self, verb: int, noun: int, kind: str) -> str:
        """What describes a particular thing is taken for granted. "A firm that sells" may not exist."""
        reading = self.reading
        marks = {reading.words[word] for word in (noun, *reading.below[noun]) if word <= noun}
        is_past = verb in self.verbs and self.verbs[verb].tense == "past"
        if not _NONE.isdisjoint(marks):
            return OPEN
        if not _WHOEVER.isdisjoint(marks):
            return FOLLOWS if is_past else OPEN
        if is_past or kind == "participle":
            return PRESUPPOSED
        hung = attachment(reading, noun)
        is_generic = kind == "finite" and hung.role is SUBJECT and self._is_bare_plural(noun)
        is_indefinite = is_generic or not _INDEFINITE.isdisjoint(marks)
        if (is_indefinite or kind == "ing") and hung.host is not None and self._is_sought(hung, hung.host):
            return OPEN
        return FOLLOWS if is_indefinite else PRESUPPOSED

    def _is_bare_plural(self, noun: int) -> bool:
        """As in "clerks who steal will be sacked"."""
        tags = self.reading.tags
        before = [tags[word] for word in self.reading.below[noun] if word < noun]
        return tags[noun] == "NNS" and all(tag.startswith(("JJ", "NN", "VB")) for tag in before)

    def _is_sought(self, hung: Attachment, host: int) -> bool:
        """As in "wants a phone that lasts" and "is conditional on Acme passing the audit"."""
        governors = (host, *self.reading.dependents(host, COMPLEMENT))
        found = [self.look_up(signatures.SOUGHT, word, hung.linker or None) for word in governors]
        return hung.role is not SUBJECT and OPEN in found

    def look_up(self, table: dict[str, str], word: int, *kinds: str | None) -> str | None:
        """The first entry for the word with one of these prepositions or forms. None stands for any."""
        lemma = self.lemma(word)
        for kind in kinds:
            if signature := table.get(lemma if kind is None else f"{lemma}/{kind}"):
                return signature
        return None

    def lemma(self, word: int) -> str:
        if word in self.verbs:
            return self.verbs[word].lemma or ""
        return noun_lemma(self.reading.words[word], self.reading.tags[word])
