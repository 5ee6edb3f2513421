r"""Conjuncts that lack their verb. UD hangs the later remnants on the first, as orphans.

The conjunction, or else the comma, becomes the head of the remnants. In gapping it stands in for the verb,
so the "and" of "Ann ordered tea and Bo coffee" is ``((S\S)/NP)/NP``. With no subject among them, the
remnants are an argument cluster, which `derivation` builds as CCGbank does.
"""

from graphparse.from_trees.tree import CLUSTER, GAPPING, SUBJECTS, Word

_NOMINATIVES = ("i", "he", "she", "we", "they")
_OF_REMNANTS = (*SUBJECTS, "obj", "iobj", "obl", "xcomp", "ccomp", "advcl", "advmod")


def rewrite(root: Word, words: list[Word]) -> None:
    for first in root.subtree()[1:]:
        if not (orphans := first.find("orphan")):
            continue
        verb = first.head
        remnants = sorted([first, *orphans], key=lambda word: word.position)
        joiner = _joiner(first, words)
        for orphan in orphans:
            orphan.label = _ordinary_label(orphan)
        if not joiner or not verb or not verb.head or verb.position > first.position:
            continue
        remnants = [word for word in remnants if word is first or word.label != "advmod"]
        predicates = remnants[-1].label == "nmod" and _is_second_predicate(remnants[0], verb)
        gapping = not predicates and _has_subject(remnants, verb)
        if len(remnants) < 2 or not (gapping or predicates or verb.tag.startswith("VB")):
            continue
        early = [word for word in first.before() if word.label == "advmod" and word in orphans]
        joiner.attach(verb, GAPPING if gapping else CLUSTER)
        for word in early:
            word.attach(joiner)
        for word in remnants:
            word.attach(joiner, "obj" if _is_nominal(word) else "comp")


def _joiner(first: Word, words: list[Word]) -> Word | None:
    conjunctions = [word for word in first.find("cc") if word.position < first.position]
    mark = words[max(int(first.start()) - 1, 0)]
    return conjunctions[0] if conjunctions else mark if not mark.head and mark.tag in (",", ";") else None


def _ordinary_label(orphan: Word) -> str:
    """What it is to the first remnant, for where the two are no conjunct of a verb."""
    if orphan.find("case") or _is_nominal(orphan):
        return "nmod" if orphan.find("case") else "dep"
    return "advmod" if orphan.tag.startswith("RB") else "acl"


def _is_nominal(word: Word) -> bool:
    prepositions = [child for child in word.find("case", "mark") if child.position < word.position]
    return not prepositions and not word.tag.startswith(("VB", "JJ", "RB", "IN"))


def _has_subject(remnants: list[Word], verb: Word) -> bool:
    """By the enhanced graph or, failing that, by whether there are more nouns than the verb has objects."""
    if any(label.startswith(SUBJECTS) for word in remnants for label in _told(word, verb)):
        return True
    if all(_told(word, verb) for word in remnants if _is_nominal(word)):
        return False
    nouns = [word for word in remnants if _is_nominal(word)]
    return len(nouns) > len(verb.find("obj", "iobj")) or any(word.lower in _NOMINATIVES for word in nouns)


def _told(remnant: Word, verb: Word) -> list[str]:
    """The remnant's relations to the verb in the enhanced graph, other than the one that it hangs by."""
    labels = [label for head, label in remnant.governors if head is verb and label != remnant.label]
    return [label for label in labels if label.startswith(_OF_REMNANTS)]


def _is_second_predicate(remnant: Word, predicate: Word) -> bool:
    """As in "is vital in mice but dispensable in yeast", where the clusters are the copula's."""
    alike = _is_nominal(remnant) if _is_nominal(predicate) else remnant.tag.startswith("JJ")
    return (
        alike and bool(predicate.find("cop")) and not _told(remnant, predicate) and not remnant.find("case")
    )
