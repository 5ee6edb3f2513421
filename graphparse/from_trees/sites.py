"""Leaving a gap at the site where a missing phrase would have stood."""

from graphparse.ccg.category import Category, parse
from graphparse.from_trees import lexicon
from graphparse.from_trees.tree import SUBJECTS, Kind, Word

NP, ADJECTIVE = map(parse, ("NP", r"S[adj]\NP"))
_PATH = ("xcomp", "ccomp", "obl", "obj", "nmod", "advcl", "acl", "extraposed")


def new_gap(position: float, category: Category = NP) -> Word:
    """A gap just after this position, not yet attached."""
    kind = Kind.ADJECTIVE if category is ADJECTIVE else Kind.NOUN
    return Word(position + 0.25, "", "", "", kind=kind, gap=category)


def landing(clause: Word, position: float) -> Word:
    """The highest clause that a phrase at `position` has been moved out of."""
    while clause.relation in _PATH and clause.head and position < clause.head.position < clause.position:
        clause = clause.head
    return clause


def chain(clause: Word) -> list[Word]:
    """The clause and the complements that it leads down to."""
    found = [clause]
    while lower := [child for child in found[-1].find("xcomp", "ccomp") if child in found[-1].after()]:
        if lower[-1].first("wh"):
            break
        found.append(lower[-1])
    return found


def governing(filler: Word, clause: Word) -> list[tuple[Word, str]]:
    """The words in the clause that the enhanced graph gives the filler to, with their relations."""
    inside = set(clause.subtree())
    sites = [(site, label) for site, label in filler.governors if site in inside]
    return sorted(sites, key=lambda pair: (pair[1].endswith(":xsubj"), pair[0].position))


def lacks_object(verb: Word, entry: str = "transitive") -> bool:
    """A guess: whether it is an active verb that mostly takes an object, and has no complement here."""
    active = verb.kind is Kind.VERB and verb.feature != "pss"
    return active and not verb.find("obj", "ccomp", "xcomp") and verb.base in lexicon.verbs(entry)


def subject_gap(site: Word, clause: Word) -> bool:
    """The verb above takes "left" and then the gap, in "who you think left". Returns whether there is one."""
    if site is clause or not site.head:
        return False
    if site.relation == "xcomp":
        object_gap(site.head)
    else:
        new_gap(site.end()).attach(site.head, "obj")
    return True


def object_gap(verb: Word, label: str = "obj", category: Category = NP, filler: Word | None = None) -> None:
    """A gap after the verb, and after each conjunct that lacks the same object."""
    lone_gap(verb, label, category, filler)
    for conjunct in verb.find("conj"):
        asks = any(word.tag.startswith("W") or word.lower == "that" for word in conjunct.before())
        complete = asks or conjunct.find("obj", "ccomp", "wh")
        if conjunct.kind is Kind.VERB and conjunct.feature != "pss" and not complete:
            object_gap(conjunct, label, category)


def lone_gap(verb: Word, label: str = "obj", category: Category = NP, filler: Word | None = None) -> Word:
    """A gap after the verb and after the objects that come before the missing one."""
    earlier = ["compound:prt", *SUBJECTS] if label == "iobj" else ["compound:prt", *SUBJECTS, "iobj", "obj"]
    position = max([verb.position] + [child.end() for child in verb.find(*earlier) if child is not filler])
    gap = new_gap(position, category)
    gap.attach(verb, label)
    return gap


def is_stranded(word: Word) -> bool:
    return word.tag in ("IN", "TO") and word.kind is Kind.ADVERB and not word.find("case", "comp")


def stranded_preposition(clause: Word) -> Word | None:
    for verb in chain(clause):
        inner = [child for noun in verb.find("obj", "obl") for child in noun.find("nmod")]
        for word in [*verb.find("obl", "nmod"), *inner, verb]:
            if is_stranded(word):
                return word
    return None


def preposition_gap(preposition: Word) -> Word:
    gap = new_gap(preposition.position)
    gap.rise(preposition, "case", preposition.children[:])
    preposition.kind = Kind.LINK
    return gap
