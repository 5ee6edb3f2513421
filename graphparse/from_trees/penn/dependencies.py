"""From phrases to dependencies, from the bottom up. Empty elements take part as words with no text."""

from itertools import pairwise

from graphparse.from_trees.penn.coordination import CONJUNCTIONS, coordinations
from graphparse.from_trees.penn.heads import head_child, is_free_relative
from graphparse.from_trees.penn.phrases import CLAUSES, Phrase
from graphparse.from_trees.penn.relations import relation
from graphparse.from_trees.tree import SUBJECTS, Word
from graphparse.text.lists import word_set

_FIXED = word_set(
    """such_as rather_than instead_of because_of due_to prior_to as_to as_of as_if as_though so_that so_as
    such_that in_order in_that in_case up_to more_than less_than fewer_than greater_than at_least at_most
    kind_of sort_of"""
)


def build(phrase: Phrase) -> Word:
    """Give the phrase and all within it their head words, and hang every other word on one of those."""
    if phrase.text:
        return phrase.word
    if phrase.category in ("CONJP", "EDITED"):
        return _flat(phrase)
    phrase.adopt([part for child in phrase.children for part in _opened(child)])
    _close_last_clause(phrase)
    for child in phrase.children:
        build(child)
    children = _without_openers(phrase, _without_fixed_parts(phrase))
    for conjuncts in coordinations(phrase, children):
        children = _conjoin(phrase, children, conjuncts)
    remnants = _remnants(phrase, children)
    head = remnants[0] if remnants else head_child(phrase, children)
    for child in children:
        if child is not head:
            _attach(child, head.word, "orphan" if child in remnants else relation(phrase, child, head))
    phrase.word = head.word
    _settle(phrase)
    return phrase.word


def _flat(phrase: Phrase) -> Word:
    """The first word stands for "as well as", and for words that a speaker takes back."""
    leaves = [leaf for leaf in phrase.leaves() if not leaf.is_empty] or phrase.leaves()
    first = next((leaf for leaf in leaves if not leaf.is_mark), leaves[0])
    phrase.adopt(leaves)
    for leaf in leaves:
        if leaf is not first:
            leaf.word.attach(first.word, "punct" if leaf.is_mark else "fixed")
    phrase.word = first.word
    return phrase.word


def _opened(phrase: Phrase) -> list[Phrase]:
    """The words of "but not", of "not only" and of a false start each stand by themselves."""
    if phrase.category == "CONJP" and (phrase.find("CC") or phrase.leaves()[0].lower == "not"):
        return phrase.children
    if phrase.category in ("QP", "ADJP") and phrase.find("DT") and not phrase.functions:  # just a moment
        in_noun = (
            phrase.parent is not None
            and phrase.parent.category == "NP"
            and phrase.parent.children[0] is phrase
        )
        return phrase.children if in_noun and all(child.text for child in phrase.children) else [phrase]
    if phrase.category == "EDITED":
        leaves = [leaf for leaf in phrase.leaves() if not leaf.is_empty]
        return [leaf if leaf.is_mark else Phrase("EDITED", children=[leaf]) for leaf in leaves] or [phrase]
    return [phrase]


def _close_last_clause(phrase: Phrase) -> None:
    """Annotators sometimes leave the brackets off a second clause, as in (S (S ...) and NP-SBJ VP)."""
    children = phrase.children
    subjects = [place for place, child in enumerate(children) if "SBJ" in child.functions]
    if phrase.category != "S" or not subjects or not phrase.find("VP"):
        return
    start, end = subjects[-1], children.index(phrase.find("VP")[-1]) + 1
    earlier = [child.category for child in children[:start] if not child.functions]
    if start < end and ("VP" in earlier or ("S" in earlier and "CC" in earlier[earlier.index("S") :])):
        clause = Phrase("S")
        clause.adopt(children[start:end])
        phrase.adopt([*children[:start], clause, *children[end:]])


def _without_fixed_parts(phrase: Phrase) -> list[Phrase]:
    """Hang the second word of "such as" and "more than" on the first."""
    children = list(phrase.children)
    if phrase.category in ("PP", "SBAR", "QP", "ADVP", "ADJP"):
        for first, second in pairwise(children[:] if phrase.category == "ADVP" else children[:-1]):
            if f"{first.lower}_{second.lower}" in _FIXED and first in children:
                second.word.attach(first.word, "fixed")
                children.remove(second)
    for first, link, last in zip(children, children[1:], children[2:], strict=False):
        if first.category == last.category == "CC" and link.text == "/":  # and/or
            link.word.attach(first.word, "punct")
            last.word.attach(first.word, "fixed")
        if (first.lower, link.lower, last.lower) == ("whether", "or", "not"):
            link.word.attach(first.word, "fixed")
            last.word.attach(first.word, "fixed")
        is_range = first.category == last.category == "CD" and link.category in ("TO", "IN", "SYM")
        if is_range and phrase.category == "QP":  # 6 to 8
            link.word.attach(last.word, "case")
    if phrase.category == "QP" and phrase.find("$"):  # $ 5 million
        for number, unit in pairwise(children):
            if number.category == unit.category == "CD":
                number.word.attach(unit.word, "compound")
    return [child for child in children if not child.word.head]


def _without_openers(phrase: Phrase, children: list[Phrase]) -> list[Phrase]:
    """The "so" or "however" between two clauses belongs to the second."""
    clauses = [child for child in children if child.category in CLAUSES and not child.functions - {"IMP"}]
    if phrase.category not in CLAUSES or phrase.find("VP", *CONJUNCTIONS):
        return children
    for left, right in pairwise(clauses):
        between = children[children.index(left) + 1 : children.index(right)]
        marks = [place for place, child in enumerate(between) if child.text in (",", ";", ":")]
        for child in between[marks[0] if marks else 0 :]:
            if not child.is_mark and child.category not in ("PRN", "CIT"):
                _attach(child, right.word, relation(phrase, child, right))
    return [child for child in children if not child.word.head]


def _conjoin(phrase: Phrase, children: list[Phrase], conjuncts: list[Phrase]) -> list[Phrase]:
    """Hang the later conjuncts on the first, and return the children that are left."""
    conjuncts = [conjunct for conjunct in conjuncts if conjunct in children]
    if len(conjuncts) < 2:
        return children
    for left, right in pairwise(conjuncts):
        between = children[children.index(left) + 1 : children.index(right)]
        joints = [place for place, child in enumerate(between) if child.category in CONJUNCTIONS]
        joints += [place for place, child in enumerate(between) if child.text in (",", ";")]
        for place, child in enumerate(between):
            owner = left if joints and place < joints[0] else right
            _attach(child, owner.word, relation(phrase, child, owner))
    for conjunct in conjuncts[1:]:
        conjunct.word.attach(conjuncts[0].word, "conj")
    return children[: children.index(conjuncts[0]) + 1] + children[children.index(conjuncts[-1]) + 1 :]


def _remnants(phrase: Phrase, children: list[Phrase]) -> list[Phrase]:
    """What is left of a conjunct that has lost its verb, as "Bo" and "coffee" are."""
    if phrase.category not in ("S", "VP") or any(child.is_verb for child in children):
        return []
    if any(child.category == "VP" for child in children) or not phrase.parent:
        return []
    if phrase.parent.find(phrase.category)[0] is phrase:
        return []
    parts = [child for child in children if child.category in ("NP", "PP", "ADJP") and not child.is_empty]
    unmarked = len(parts) > 1 and phrase.parent.find("CC") and not phrase.tagged("PRD")
    return [child for child in children if child.parallel] or (parts if unmarked else [])


def _attach(child: Phrase, head: Word, label: str) -> None:
    """A dependent that joins after the head's conjuncts have is theirs too."""
    if label not in ("punct", "cc", "cc:preconj"):
        child.word.governors += [(conjunct, label) for conjunct in head.find("conj")]
    child.word.attach(head, label)


def _settle(phrase: Phrase) -> None:
    """What depends on more than one child at a time."""
    head = phrase.word
    own = [child.word for child in phrase.children if child.word is not head]
    for clause in (word for word in own if word.label == "xcomp" and phrase.category == "VP"):
        for subject in clause.find(*SUBJECTS):
            _raise_to_object(subject, clause, head)
    subjects = [word for word in own if word.label == "nsubj"]
    if len(subjects) > 1:
        subjects[0].label = "expl" if subjects[0].lower == "there" else "dislocated"
    objects = [word for word in own if word.label == "obj"]
    if len(objects) > 1:
        objects[0].label = "iobj"
        for extra in objects[2:]:
            extra.label = "obl:unmarked"
    if is_free_relative(phrase) and (openers := phrase.find("WHNP")):
        phrase.word = openers[0].word
        phrase.word.detach()
        head.attach(phrase.word, "acl:relcl")


def _raise_to_object(subject: Word, clause: Word, verb: Word) -> None:
    """The "her" of "want her to go" is the object of "want". An understood subject stays."""
    if subject.position > clause.position or not (subject.text or subject.tag in ("*T*", "*RNR*")):
        return
    if subject.tag == "EX":  # want there to be a way
        for noun in clause.find("nsubj"):
            noun.label = "obj"
    subject.attach(verb, "obj")
    subject.governors.append((clause, "nsubj:xsubj"))
