"""Gaps that no wh-word announces: bare and infinitival relatives, comparatives and tough adjectives.

The enhanced graph says where such a gap is. Where it is silent, the words are the grounds for a guess.
"""

from graphparse.from_trees import vocabulary
from graphparse.from_trees.clauses import is_clause
from graphparse.from_trees.sites import (
    chain,
    governing,
    lacks_object,
    lone_gap,
    object_gap,
    preposition_gap,
    stranded_preposition,
    subject_gap,
)
from graphparse.from_trees.tree import SUBJECTS, Kind, Word

_OBJECTS = ("obj", "iobj", "xcomp")
_PLACES = ("spot", "area", "room", "location")


def rewrite(root: Word) -> None:
    for rule in (_comparative, _bare_relative, _infinitive_of_noun, _tough_adjective, _parasitic_gap):
        for word in root.subtree()[1:]:
            rule(word)


def _is_infinitive(clause: Word) -> bool:
    return any(mark.tag == "TO" and mark.kind is Kind.VERB for mark in clause.find("mark"))


def _bare_relative(clause: Word) -> None:
    """Find the gap of "the book I read", "what I read" and "a pen to write with"."""
    noun = clause.head
    if not noun or clause.first("wh") or not is_clause(clause) or clause.position < noun.position:
        return
    if not (clause.label.endswith(":relcl") or (clause.relation == "acl" and _is_infinitive(clause))):
        return
    for mark in clause.find("mark"):
        if mark.lower == "that":
            mark.label, mark.kind, mark.tag = "wh", Kind.WH, "WDT"
    if noun.tag.startswith("W"):
        clause.label = "comp"
        if noun.tag == "WRB" and noun.kind is Kind.NOUN:
            noun.kind, noun.feature = Kind.WH, "qem"  # know how it works
    clause.binds = _leave_gap(clause, governing(noun, clause), guess=_may_be_object(noun, clause))


def _leave_gap(clause: Word, sites: list[tuple[Word, str]], *, guess: bool) -> bool:
    """At the first site or, with none, at the clause's end. Returns whether there is a gap."""
    verb, label = sites[0] if sites else (chain(clause)[-1], "")
    if label.startswith("nsubj") or (not sites and _lacks_subject(verb)):
        return verb.relation != "xcomp" and subject_gap(verb, clause)
    if preposition := stranded_preposition(verb) or stranded_preposition(clause):
        preposition_gap(preposition)
        return True
    if verb.kind is not Kind.VERB or not (_is_infinitive(clause) or clause.find(*SUBJECTS)):
        return False
    if label.startswith(_OBJECTS) and not any(word.gap for word in verb.children):
        second = label.startswith("xcomp") or verb.base in vocabulary.DITRANSITIVES
        if verb.find("obj") and not second and not label.startswith("iobj"):
            return False
        object_gap(verb, "iobj" if label.startswith("iobj") else "obj")
        return True
    if sites or not guess or verb.find("obj") or verb.feature == "pss":
        return False
    object_gap(verb)
    return True


def _lacks_subject(clause: Word) -> bool:
    verb = clause.first("aux", "cop") or clause
    return clause.relation in ("ccomp", "comp") and verb.feature == "dcl" and not clause.find(*SUBJECTS)


def _may_be_object(noun: Word, clause: Word) -> bool:
    if noun.kind is not Kind.NOUN or noun.lower in vocabulary.ADVERBIAL_NOUNS:
        return False
    verb = chain(clause)[-1]
    if clause.label == "comp":
        return noun.tag in ("WP", "WDT")
    if not _is_infinitive(clause):
        return True
    if noun.lower.endswith("thing") and not verb.find("obl"):
        return True
    if noun.base in vocabulary.NOUNS_WITH_INFINITIVES or noun.base in _PLACES or _is_ranked(noun):
        return False
    return lacks_object(verb, "needs an object" if verb.find("compound:prt", "conj") else "transitive")


def _is_ranked(noun: Word) -> bool:
    """As in "the first woman to climb it", where the noun is the infinitive's subject."""
    ranks = any(word.lower in vocabulary.RANKS for word in (noun, *noun.find("amod")))
    return ranks and not noun.lower.endswith(("thing", "things")) and noun.base not in vocabulary.TIMES


def _infinitive_of_noun(clause: Word) -> None:
    """An infinitive with no gap is the complement of "right", or has the noun for its subject."""
    noun = clause.head
    if clause.relation != "acl" or clause.binds or not noun or noun.kind is not Kind.NOUN:
        return
    if not _is_infinitive(clause) or clause.first("wh") or clause.start() != noun.position + 1:
        return
    labels = [label for _, label in governing(noun, clause)]
    if any(label.startswith("nsubj") for label in labels) and not clause.find(*SUBJECTS):
        clause.label = "acl:subject"
    elif noun.base in vocabulary.NOUNS_WITH_INFINITIVES:
        clause.label = "comp"
    elif not labels and not clause.find(*SUBJECTS) and (_is_ranked(noun) or clause.feature == "pss"):
        clause.label = "acl:subject"


def _comparative(clause: Word) -> None:
    """In "more books than she could read", "than" is like a relative pronoun."""
    marks = [mark for mark in clause.find("mark") if mark.lower in ("than", "as")]
    if len(marks) != 1 or not clause.head or not clause.find(*SUBJECTS) or clause.first("wh"):
        return
    if clause.relation not in ("advcl", "acl", "ccomp") or not (noun := _compared(clause.head, marks[0])):
        return
    verb = chain(clause)[-1]
    sites = governing(noun, clause)
    if not (sites or lacks_object(verb) or stranded_preposition(clause)):
        return
    if noun.end() + 1 < clause.start() and clause not in noun.subtree():
        return
    if _leave_gap(clause, sites, guess=verb.base not in ("do", "be")):
        clause.attach(noun, "acl:relcl")
        marks[0].label, marks[0].kind, clause.binds = "wh", Kind.WH, True


def _compared(head: Word, mark: Word) -> Word | None:
    """The noun whose amount or quality is compared, which the clause may hang on, above or below."""
    if head.kind is Kind.VERB:
        candidates = head.find("obj")
    elif head.relation == "advmod" and head.head and head.head.relation == "amod" and head.head.head:
        candidates = [head.head.head]
    else:
        candidates = [head.head if head.relation == "amod" and head.head else head]
    for noun in candidates:
        degrees = [word for word in noun.subtree() if word.position <= noun.position]
        compares = any(
            word.lower == "as" and word.relation == "advmod"
            if mark.lower == "as"
            else word.tag in ("JJR", "RBR") or word.lower in ("more", "less", "fewer")
            for word in degrees
        )
        if compares and noun.kind is Kind.NOUN and noun.position < mark.position:
            return noun
    return None


def _tough_adjective(word: Word) -> None:
    """The subject of "hard to follow" or "too heavy to lift" is the infinitive's object."""
    if word.kind is not Kind.ADJECTIVE or not (subject := _subject_of(word)):
        return
    degrees = [adverb for adverb in word.find("advmod") if adverb.lower in ("too", "enough")]
    for head in (word, *degrees):
        for clause in head.find("xcomp", "ccomp", "advcl"):
            if not _is_infinitive(clause) or clause.position < word.position or clause.first("wh"):
                continue
            sites = [site for site in governing(subject, clause) if not site[1].startswith("nsubj")]
            guess = _seems_tough(word, clause, graded=bool(degrees))
            if (sites or guess) and _leave_gap(clause, sites, guess=guess):
                clause.attach(word, "xcomp")
                clause.binds = True


def _seems_tough(adjective: Word, clause: Word, *, graded: bool) -> bool:
    verb = chain(clause)[-1]
    if adjective.lower in vocabulary.TOUGH_ADJECTIVES:
        return not verb.find("ccomp", "aux", "cop")
    wanting = lacks_object(verb) or stranded_preposition(clause) is not None
    return wanting and (graded or adjective.lower in vocabulary.JUDGING_ADJECTIVES)


def _subject_of(predicate: Word) -> Word | None:
    """What an adjective is said of, unless that is an expletive."""
    if predicate.find(*SUBJECTS):
        return None if predicate.find("expl") else predicate.first("nsubj")
    if not predicate.head or predicate.relation not in ("conj", "xcomp"):
        return None
    if predicate.relation == "xcomp" and (noun := predicate.head.first("obj")):
        return None if noun.expletive or noun.lower == "it" else noun
    return _subject_of(predicate.head)


def _parasitic_gap(clause: Word) -> None:
    """The second gap of "the reports that she filed without reading"."""
    verb = clause.head
    if (
        clause.relation != "advcl"
        or clause.kind is not Kind.VERB
        or not verb
        or clause.position < verb.position
    ):
        return
    if not any(word.gap for word in verb.find("obj")) or any(word.gap for word in clause.subtree()):
        return
    binder = next((above for above in (verb, *verb.ancestors()) if above.binds), None)
    marks = [mark.lower for mark in clause.find("mark")]
    if not binder or not binder.head or not marks or "to" in marks:
        return
    fillers = [binder.head, *(word for phrase in binder.find("wh") for word in phrase.subtree())]
    told = [site for filler in fillers for site, label in governing(filler, clause) if label == "obj"]
    if told and not told[0].find("obj"):
        lone_gap(told[0])
    elif marks[0] in ("without", "before", "after") and clause.feature == "ng" and lacks_object(clause):
        lone_gap(clause)
