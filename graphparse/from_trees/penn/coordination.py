"""Finding the conjuncts among a phrase's children, which the Penn Treebank lists flat."""

from graphparse.from_trees.penn.heads import ASIDES
from graphparse.from_trees.penn.phrases import CLAUSES, NOMINALS, Phrase

CONJUNCTIONS = ("CC", "CONJP")
_FAMILIES = {
    **dict.fromkeys((*NOMINALS, "NN", "NNS", "NNP", "NNPS", "PRP", "FW"), "noun"),
    **dict.fromkeys((*CLAUSES, "FRAG"), "clause"),
    **dict.fromkeys(("VB", "VBD", "VBG", "VBN", "VBP", "VBZ", "MD"), "verb"),
    **dict.fromkeys(("ADJP", "JJ", "JJR", "JJS"), "adjective"),
    **dict.fromkeys(("ADVP", "RB", "RBR", "RBS"), "adverb"),
    **dict.fromkeys(("QP", "CD"), "number"),
}
_LISTED_WITHOUT_CONJUNCTION = ("VP", "ADJP", "PP", "SBAR", "UCP")


def coordinations(phrase: Phrase, children: list[Phrase]) -> list[list[Phrase]]:
    """Each list of conjuncts. Words outside a list are shared by it, as in "the old cats and dogs"."""
    children = [child for child in children if not child.is_mark and child.category not in ASIDES]
    joints = [place for place, child in enumerate(children) if _is_conjunction(child)]
    lists: list[list[Phrase]] = []
    for start, joint, end in zip([-1, *joints], joints, [*joints[1:], len(children)], strict=False):
        before, after = children[start + 1 : joint], children[joint + 1 : end]
        if not before or not after or children[joint].lower in ("both", "either", "neither"):
            continue
        if phrase.category in CLAUSES and all(child.is_adverbial for child in before):
            continue
        left = _likeliest(phrase, before[::-1])
        right = next((child for child in after if _alike(child, left)), None) or _likeliest(phrase, after)
        earlier = _listed_before(phrase, left, before)
        if lists and lists[-1][-1] is earlier[0]:
            lists[-1] += [*earlier[1:], right]
        else:
            lists.append([*earlier, right])
    if not lists and phrase.category in _LISTED_WITHOUT_CONJUNCTION:
        alike = [child for child in children if _family(child) == _family(phrase) or phrase.category == "UCP"]
        if not any(child.is_verb or child.category in ("IN", "TO") for child in children) and alike:
            listed = _listed_before(phrase, alike[-1], children)
            return [listed] if len(listed) > 1 else []
    return lists


def _is_conjunction(phrase: Phrase) -> bool:
    return phrase.category in CONJUNCTIONS


def _family(phrase: Phrase) -> str:
    return _FAMILIES.get(phrase.category, phrase.category)


def _alike(one: Phrase, other: Phrase) -> bool:
    return _family(one) == _family(other) and one.is_adverbial == other.is_adverbial


def _likeliest(phrase: Phrase, nearest_first: list[Phrase]) -> Phrase:
    """The conjunct on one side of a conjunction. Adverbs and the like may stand in between."""
    plain = [child for child in nearest_first if not child.is_adverbial] or nearest_first
    own = [child for child in plain if _family(child) == _family(phrase) and child.children]
    if own and phrase.category not in NOMINALS:
        return own[0]
    minor = ("adverb", "PP", "SBAR", "DT", "SYM", "PRT") if phrase.category != "UCP" else ("RB",)
    major = [child for child in plain if _family(child) not in minor and child.category not in minor]
    verbs = [child for child in plain if child.is_verb] if phrase.category == "VP" else []
    return (verbs or major or plain)[0]


def _listed_before(phrase: Phrase, last: Phrase, candidates: list[Phrase]) -> list[Phrase]:
    """The conjuncts up to `last` that only commas or semicolons part."""
    listed = [last]
    parted = False
    for child in reversed(phrase.children[: phrase.children.index(last)]):
        if child.text in (",", ";"):
            parted = True
        elif _is_conjunction(child):
            break
        elif child in candidates and parted:
            mixed = phrase.category == "UCP" or (phrase.category == "NML" and _family(child) != "adverb")
            if mixed or _alike(child, last):
                listed.insert(0, child)
                parted = False
    return listed
