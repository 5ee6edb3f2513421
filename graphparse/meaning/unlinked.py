"""Links that a sentence has, but that CCG makes with no arc or that a parser often misses."""

from graphparse.meaning.english import SAYING
from graphparse.meaning.links import COMPLEMENT, MODIFIER, OBJECT, SUBJECT, Reading

_BEFORE_ATTRIBUTION = frozenset({",", '"', "'", "--", "-"})


def link_the_rest(reading: Reading, finite: set[int]) -> None:
    """`finite` holds the verbs and auxiliaries that have a tense."""
    for verb in sorted(finite | reading.verbs):
        if not reading.above[verb]:
            _attach_reduced_relative(reading, verb, verb in finite)
    for verb in sorted(finite & reading.verbs):
        if reading.lemma(verb) in SAYING:
            _attach_quotation(reading, verb, finite)


def _attach_reduced_relative(reading: Reading, verb: int, is_finite: bool) -> None:
    """Hang "living here" on "the people", and "Acme bought" on "the firm"."""
    for noun in reading.dependents(verb, OBJECT if is_finite else SUBJECT):
        if noun < verb:
            reading.add(noun, verb, MODIFIER)


def _attach_quotation(reading: Reading, verb: int, finite: set[int]) -> None:
    """A verb of saying that is set off by punctuation, and has nothing to say, says the clause before it."""
    roles = set(reading.below[verb].values())
    if COMPLEMENT in roles or reading.above[verb]:
        return
    if SUBJECT not in roles and reading.word(verb - 1) in _BEFORE_ATTRIBUTION:
        for speaker in reading.dependents(verb, OBJECT):
            reading.add(verb, speaker, SUBJECT)
    speakers = reading.dependents(verb, SUBJECT)
    clauses = [other for other in finite if other < verb and not reading.above[other]]
    if not speakers or not clauses or OBJECT in reading.below[verb].values():
        return
    first = min(verb, *speakers, *reading.below[min(speakers)])
    if reading.word(first - 1) in _BEFORE_ATTRIBUTION and max(clauses) < first:
        reading.add(verb, max(clauses), COMPLEMENT)
