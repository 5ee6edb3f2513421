"""Right-node raising: "Anna wrote and Boris illustrated the book".

Each conjunct gets a gap for the shared noun phrase, which the whole coordination then takes. Function words
become heads in between the two steps, `rewrite` and `lift`.
"""

from graphparse.from_trees.sites import (
    chain,
    is_stranded,
    lacks_object,
    lone_gap,
    new_gap,
    preposition_gap,
)
from graphparse.from_trees.tree import SUBJECTS, Kind, Word

_SHARED = ("obj", "obl", "nmod")


def rewrite(root: Word) -> None:
    words = root.subtree()[1:]
    stranded = {word.position: word for word in words if is_stranded(word) and word.relation in _SHARED}
    for word in reversed(words):
        nominal = word.kind is Kind.NOUN and not word.gap and not word.find("cop")
        if not nominal or not word.head or word.position < word.head.position:
            continue
        if word.relation in _SHARED:
            _lower(word, stranded)
        if word.relation in (*_SHARED, "conj"):  # a conjunct itself in "equal to or above the mean"
            _leave_gaps(word)


def lift(root: Word) -> None:
    """Move each shared phrase, and what follows it, out of the last conjunct."""
    for filler in root.subtree()[1:]:
        if not filler.shared_with:
            continue
        above = set(filler.shared_with.ancestors())
        top = next(word for word in filler.ancestors() if word in above)
        gap = new_gap(filler.start() - 0.625)
        gap.replace(filler)
        filler.attach(top, "raised")
        for word in list(gap.ancestors()):
            if word is top:
                break
            for later in [child for child in word.children if child.position > filler.position]:
                later.attach(top, "obl:mod" if later.relation == "obl" else None)


def _lower(filler: Word, stranded: dict[float, Word]) -> None:
    """Treebanks hang the phrase on the first conjunct. Give it to the last, beside which it stands."""
    first = filler.head
    assert first
    cases = filler.find("case")
    own = [word for word in filler.children if word not in cases]
    start = min([filler.position] + [word.start() for word in own])
    preposition = stranded.get(start - 1)
    if preposition and is_stranded(preposition) and preposition.head and preposition.head is not first:
        if not any(word.relation == "conj" for word in (preposition, *preposition.ancestors())):
            return
        for case in cases:
            case.attach(first, filler.label)
            case.kind = Kind.ADVERB
        filler.governors.append((first, filler.label))
        filler.replace(preposition)
        preposition.attach(filler, "case")
        preposition.kind = Kind.LINK
    elif filler.relation == "obj" and not cases and (last := _last_verb(filler, first, start)):
        filler.governors.append((first, "obj"))
        filler.attach(last)


def _last_verb(filler: Word, first: Word, start: float) -> Word | None:
    """None where the verbs are plain conjuncts, which share their object with no gap."""
    conjuncts = [word for word in first.find("conj") if word.position < start]
    verbs = [word for word, label in filler.governors if label == "obj"]
    verbs = [word for word in verbs if first.position < word.position < start]
    verbs = verbs or [chain(word)[-1] for word in conjuncts]
    if not verbs or all(word in conjuncts and not word.find(*SUBJECTS, "aux", "mark") for word in verbs):
        return None
    last = max(verbs, key=lambda word: word.position)
    return last if last.kind is Kind.VERB and not last.find("obj") else None


def _leave_gaps(filler: Word) -> None:
    last = next((word for word in (filler, *filler.ancestors()) if word.relation == "conj"), None)
    if not last or not last.head or not (filler.relation == "obj" or filler.find("case")):
        return
    first = last.head
    conjuncts = [first, *(word for word in first.find("conj") if word.position < last.position)]
    sharing = [last]
    sites: list[Word] = []
    for conjunct in reversed(conjuncts):
        if not (site := _site(filler, conjunct, sharing[0])):
            break
        sharing.insert(0, conjunct)
        sites.insert(0, site)
    if not sites:
        return
    for conjunct in sharing[1:]:
        conjunct.attach(sharing[0])
    gaps = [preposition_gap(site) if is_stranded(site) else lone_gap(site) for site in sites]
    filler.shared_with = gaps[0]


def _site(filler: Word, conjunct: Word, following: Word) -> Word | None:
    """The verb or preposition in a conjunct that lacks the filler."""
    inside = [word for word in conjunct.subtree() if word.position < following.start()]
    told = {word: label for word, label in filler.governors if word in inside}
    end = max(inside, key=lambda word: word.position, default=conjunct)
    beside = filler.head is following and filler is following.after()[0]
    if is_stranded(end) and end.relation in _SHARED and end.head:
        guess = beside and bool(filler.find("case")) and end.head.feature != "pss"
        return end if end in told or end.head in told or guess else None
    for verb, label in told.items():
        if label == "obj" and verb.kind is Kind.VERB and not verb.find("obj"):
            return verb
    guess = not told and beside and filler.relation == "obj" and end.feature == following.feature
    return end if guess and end is conjunct and lacks_object(end, "needs an object") else None
