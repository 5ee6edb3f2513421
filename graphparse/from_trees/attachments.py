"""What each dependent is to its head, in what order they join it, and the category of a whole phrase."""

from enum import Enum, IntEnum, auto
from typing import NamedTuple

from graphparse.ccg.category import BACKWARD, Category, atom, functor, parse
from graphparse.from_trees import vocabulary
from graphparse.from_trees.complements import is_complement
from graphparse.from_trees.sites import is_stranded
from graphparse.from_trees.tree import CLUSTER, GAPPING, SUBJECTS, Kind, Word

N, NP, PP = map(parse, ("N", "NP", "PP"))
_ARGUMENTS = ("obj", "iobj", "xcomp", "ccomp", "comp", "extraposed", "restrictor", "pied", "measure")
_ASIDES = ("parataxis", "discourse", "vocative", "dislocated", "list")


class Function(Enum):
    ARGUMENT = auto()
    MODIFIER = auto()
    DETERMINER = auto()
    CONJUNCT = auto()
    TOPIC = auto()
    RAISED = auto()
    CLUSTER = auto()


class Layer(IntEnum):
    """Dependents join their head from the lowest layer up. A noun is N below `DETERMINER` and NP above."""

    PIED = auto()
    COMPLEMENT = auto()
    PREMODIFIER = auto()
    INNER_CONJUNCT = auto()
    SHARED_PREMODIFIER = auto()
    DETERMINER = auto()
    POSTMODIFIER = auto()
    SUBJECT = auto()
    FRONTED = auto()
    OUTER_CONJUNCT = auto()
    OPENER = auto()
    ASIDE = auto()


class Attachment(NamedTuple):
    word: Word
    role: Function
    layer: Layer


def phrase_category(word: Word) -> Category:
    """The category of the word's whole phrase when it is an argument or stands alone, leaving out any gap."""
    if word.gap:
        return word.gap
    if word.kind is Kind.WH:
        return atom("S", word.feature or ("wq" if _asks(word) else "qem"))
    if word.kind is Kind.LINK:
        return atom("S", word.feature) if word.feature else PP
    subject = word.first(*SUBJECTS)
    if word.kind is Kind.NOUN:
        return atom("NP", word.expletive)
    if word.kind is Kind.INTERJECTION:
        return atom("S", "intj")
    feature = word.feature or "adj"
    if not subject:
        return functor(atom("S", feature), BACKWARD, atom("NP", word.expletive))
    return atom("S", _inverted_feature(word) if feature == "dcl" and _is_inverted(word) else feature)


def _is_inverted(verb: Word) -> bool:
    subject = verb.first(*SUBJECTS)
    helper = verb.lower in vocabulary.AUXILIARIES or bool(verb.find("comp"))
    fronted = any(child.relation in ("comp", "ccomp") for child in verb.before())
    return helper and not fronted and subject is not None and subject.position > verb.position


def _inverted_feature(verb: Word) -> str:
    before = verb.before()
    if (before and before[-1].lower in ("here", "there")) or (before and before[-1].relation == "obl"):
        return "dcl" if verb.lower in vocabulary.BE and not verb.find("comp") else "q"
    stated = verb.relation == "advcl" or (before and before[-1].lower in vocabulary.INVERTERS - {"so"})
    return "inv" if stated else "q"


def _asks(word: Word) -> bool:
    clauses = word.find("comp")
    if word.relation == "conj" and word.head and word.head.kind is Kind.WH:
        return _asks(word.head)
    if clauses and clauses[-1].find(*SUBJECTS):
        return _is_inverted(clauses[-1])
    return word.relation in ("root", "parataxis", "conj")


def attachments(head: Word, skip: Word | None = None) -> list[Attachment]:
    """The head's dependents in the order in which they join it, the nearest on each side first."""
    classify = _of_noun if head.kind is Kind.NOUN else _of_other
    left, right = (
        _capped([Attachment(word, *classify(word, head)) for word in side if word is not skip])
        for side in (head.before()[::-1], head.after())
    )
    if head.kind is not Kind.NOUN:
        right = _with_asides_in_place(right)
    merged = []
    while left and right:
        merged.append((left if left[0].layer < right[0].layer else right).pop(0))
    return merged + left + right


def _with_asides_in_place(side: list[Attachment]) -> list[Attachment]:
    """The bracket of "they form (Figure 2) and grow" joins no later than what follows it."""
    placed: list[Attachment] = []
    for each in reversed(side):
        inside = each.layer is Layer.ASIDE and each.word.label != GAPPING and placed
        placed.insert(0, each._replace(layer=placed[0].layer) if inside else each)
    return placed


def _capped(side: list[Attachment]) -> list[Attachment]:
    """Nothing that stands between a head and its argument or determiner joins later than that does."""
    cap = Layer.ASIDE
    capped = []
    for word, role, layer in reversed(side):
        if role is Function.DETERMINER and cap <= Layer.DETERMINER:
            role = Function.MODIFIER
        capped.append(Attachment(word, role, min(layer, cap)))
        if role is Function.ARGUMENT:
            cap = min(cap, layer)
        elif role is Function.DETERMINER:
            cap = Layer.SHARED_PREMODIFIER
    return capped[::-1]


def _of_other(word: Word, head: Word) -> tuple[Function, Layer]:
    relation, follows = word.relation, word.position > head.position
    subject = head.first(*SUBJECTS)
    if word is subject and head.kind in (Kind.VERB, Kind.ADJECTIVE, Kind.ADVERB):
        return Function.ARGUMENT, Layer.COMPLEMENT if follows else Layer.SUBJECT
    if relation == "raised" or word.label == CLUSTER:
        return Function.RAISED if relation == "raised" else Function.CLUSTER, Layer.COMPLEMENT
    if relation == "topic":
        return Function.TOPIC, Layer.FRONTED
    if relation in ("pied", "restrictor"):
        return Function.ARGUMENT, Layer.PIED
    if relation in _ARGUMENTS:
        near = Layer.PREMODIFIER if relation == "measure" else Layer.FRONTED
        return Function.ARGUMENT, Layer.COMPLEMENT if follows else near
    if relation == "conj" and follows:
        whole = word.find(*SUBJECTS) or (subject and word.kind is not Kind.VERB) or _after_quotation(head)
        return Function.CONJUNCT, Layer.OUTER_CONJUNCT if whole else Layer.INNER_CONJUNCT
    if follows:
        partitive = head.kind is Kind.WH and word.lower == "of" and word.position == head.position + 1
        if partitive or is_complement(word, head) or (head.feature == "pss" and _strands(word)):
            return Function.ARGUMENT, Layer.COMPLEMENT
        loose = relation in _ASIDES or (word.kind is Kind.VERB and word.feature == "dcl")
        return Function.MODIFIER, Layer.ASIDE if loose else Layer.COMPLEMENT
    if relation == "cc":
        return Function.MODIFIER, Layer.SHARED_PREMODIFIER if word.label == "cc:preconj" else Layer.OPENER
    fronted = word.position < subject.position if subject else relation != "advmod"
    return Function.MODIFIER, Layer.FRONTED if fronted else Layer.PREMODIFIER


def _after_quotation(verb: Word) -> bool:
    return any(child.relation == "ccomp" for child in verb.before())


def _strands(word: Word) -> bool:
    return word.relation == "obl" and is_stranded(word)


def _of_noun(word: Word, head: Word) -> tuple[Function, Layer]:
    relation = word.relation
    if relation == "raised":
        return Function.RAISED, Layer.COMPLEMENT
    if word.label == "acl:subject" and not is_pronoun(head):
        return Function.MODIFIER, Layer.INNER_CONJUNCT
    if relation in ("measure", "restrictor") or (relation == "comp" and word.position > head.position):
        return Function.ARGUMENT, Layer.COMPLEMENT
    if word.position < head.position:
        if word.label in ("det", "nmod:poss") and not _is_predeterminer(word, head):
            return Function.DETERMINER, Layer.DETERMINER
        if (
            relation in ("amod", "compound", "nummod", "nmod", "goeswith", "flat")
            and word.kind is not Kind.LINK
        ):
            shared = any(other.relation == "conj" and other.head is head for other, _ in word.governors)
            return Function.MODIFIER, Layer.SHARED_PREMODIFIER if shared else Layer.PREMODIFIER
        return Function.MODIFIER, Layer.OPENER if relation in ("cc", *_ASIDES) else Layer.SUBJECT
    if relation == "conj":
        return Function.CONJUNCT, Layer.INNER_CONJUNCT if _shares_determiner(
            word, head
        ) else Layer.POSTMODIFIER
    if relation == "appos" or (relation in ("list", "nmod") and word.kind is Kind.NOUN and word.tag == "NNP"):
        return Function.CONJUNCT, Layer.POSTMODIFIER
    if relation in ("nummod", "goeswith"):
        return Function.MODIFIER, Layer.COMPLEMENT
    if word.label == "acl" and word.feature in ("em", "bem") and word.position == head.position + 1:
        return Function.ARGUMENT, Layer.COMPLEMENT
    return Function.MODIFIER, Layer.ASIDE if relation in _ASIDES else Layer.POSTMODIFIER


def _is_predeterminer(word: Word, head: Word) -> bool:
    return any(word.position < other.position < head.position for other in head.find("det", "nmod:poss"))


def _shares_determiner(conjunct: Word, head: Word) -> bool:
    """Whether the two are joined as nouns, as in "the cats and dogs", and not as whole noun phrases."""
    if conjunct.kind is not Kind.NOUN or is_pronoun(conjunct) or is_pronoun(head):
        return False
    names = conjunct.tag.startswith("NNP") or (head.tag.startswith("NNP") and not head.find("det"))
    if names and head.relation != "compound":
        shared = [word for word in head.before() if word.relation not in ("case", "cc", "cop", *SUBJECTS)]
        return any(other is conjunct for word in shared for other, _ in word.governors)
    inner = ("amod", "compound", "nummod", "cc")
    return all(
        _shares_determiner(child, conjunct) if child.relation == "conj" else child.relation in inner
        for child in conjunct.children
    )


def is_pronoun(word: Word) -> bool:
    """Whether it is an NP by itself, with no N under it."""
    return word.tag in ("PRP", "PRP$", "DT", "EX", "WP", "WDT", "PDT", "POS") or bool(word.gap)
