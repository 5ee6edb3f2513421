"""What the lead-in of a list lends to those of its items that are sentences of their own."""

from typing import NamedTuple

from graphparse.meaning.english import CONDITIONALS, INFINITIVAL, MODALS
from graphparse.meaning.mending.lists import items, leading_auxiliary
from graphparse.meaning.phrases import Argument
from graphparse.meaning.predicate import Predicate
from graphparse.meaning.sentence import Sentence, set_standing
from graphparse.meaning.stance.standing import PLAIN, UNKNOWN, Standing

_DENYING = frozenset({"not", "n't", "never", "neither", "no"})
_SUPPOSING = CONDITIONALS | {"when", "where", "whenever"}


class LeadIn(NamedTuple):
    """What is lent. "The tenant shall not:" has all of these, and "The lease ends if:" only a standing."""

    standing: Standing
    subjects: tuple[Argument, ...] = ()
    modal: str | None = None
    negated: bool = False
    lacks_verb: bool = False

    def opens(self, sentence: Sentence) -> bool:
        """Whether the sentence starts with a verb of the kind that this lead-in lacks."""
        return self.lacks_verb and min(items(sentence.reading, 0), default=2) < 2

    def complete(self, sentence: Sentence) -> None:
        """Fill in an item's bare verbs. The subjects are numbered as words that follow its last."""
        if not self.lacks_verb:
            return
        reading, size = sentence.reading, len(sentence.graph.words)
        subjects = [
            each._replace(position=place, start=place, end=place + 1)
            for place, each in enumerate(self.subjects, size)
        ]
        for word in {verb for top in items(reading, 0) for verb in reading.contents(top)} & reading.verbs:
            verb = sentence.verbs[word]
            for each in (verb, *verb.pairings, *verb.contrasts):
                self._lend(each, subjects)

    def _lend(self, verb: Predicate, subjects: list[Argument]) -> None:
        if verb.passive:
            verb.objects = subjects
        else:
            verb.subjects = subjects
        verb.negated |= self.negated
        verb.modal = self.modal
        verb.tense = "future" if self.modal in ("will", "shall") else None
        set_standing(verb, self.standing)


def lead_in(sentence: Sentence, *, goes_on: bool) -> LeadIn | None:
    """What a settled sentence lends, if it ends in a colon, or was cut short in a list that `goes_on`."""
    reading, last = sentence.reading, len(sentence.graph.words) - 1
    if goes_on:
        leader = reading.leader
    elif reading.word(last) == ":":
        leader = leading_auxiliary(reading, last)
    else:
        return None
    if leader is not None:
        return _of_auxiliary(sentence, leader)
    if goes_on or not sentence.verbs:
        return None
    verb = sentence.verbs[max(sentence.verbs)]
    if verb.condition or reading.word(last - 1) in _SUPPOSING or "if" in reading.words[verb.position :]:
        return LeadIn(PLAIN._replace(truth=UNKNOWN, condition=True))
    if reading.word(last - 1) == "that":
        return LeadIn(sentence.standings.of_lost_complement(verb.position))
    return None


def _of_auxiliary(sentence: Sentence, leader: int) -> LeadIn:
    """The auxiliary is no verb of its own, though the parser had to take it for one."""
    reading, word = sentence.reading, sentence.reading.words[leader]
    sentence.verbs.pop(leader, None)
    standing = PLAIN._replace(truth=UNKNOWN)
    negated = not _DENYING.isdisjoint(reading.words[leader - 1 : leader + 2])
    hosts = [verb for place, verb in sentence.verbs.items() if place < leader]
    if word in INFINITIVAL and hosts:
        host = hosts[-1]
        subjects = [
            each for each in host.objects if each.position < leader - 1 or host.passive
        ] or host.subjects
        return LeadIn(standing._replace(under=host.lemma), tuple(subjects), None, negated, lacks_verb=True)
    subjects = sentence.assembler.predicate(leader).subjects
    negated = negated or any(reading.words[each.start] in _DENYING for each in subjects)  # no tenant shall
    return LeadIn(standing, tuple(subjects), MODALS.get(word), negated, lacks_verb=True)
