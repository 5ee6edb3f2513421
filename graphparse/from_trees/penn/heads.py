"""Which child heads a phrase. As in Universal Dependencies, it is the one that holds the content word."""

import re
from collections.abc import Callable
from itertools import pairwise

from graphparse.from_trees import vocabulary
from graphparse.from_trees.penn.phrases import CLAUSES, NOMINALS, Phrase
from graphparse.text.lists import word_set

ASIDES = ("PRN", "CIT", "EDITED", "INTJ", "UH", "LST", "REF", "META")
PREPOSITIONS = ("IN", "TO")
_NOUNS = ("NN", "NNS", "NNP", "NNPS", "NML", "NX", "PRP", "EX", "WP", "FW", "$")
_ADJECTIVES = ("JJ", "JJR", "JJS", "VBN", "VBG", "VBD")
_ADVERBS = ("RB", "RBR", "RBS", "WRB")
_POSTMODIFIERS = ("PP", "WHPP", "SBAR", "S", "VP", "RRC")
_HELPERS = vocabulary.AUXILIARIES | word_set("get gets got gotten getting done")

Children = list[Phrase]


def head_child(phrase: Phrase, children: Children) -> Phrase:
    """The head among `children`, which are the phrase's own less any later conjuncts."""
    words = [child for child in children if not child.is_mark] or children
    outside = [child for child in _unbracketed(children) if not child.is_mark] or words
    main = [child for child in outside if child.category not in (*ASIDES, "CC", "CONJP")] or outside
    if phrase.category == "PP" and not any(child.children for child in main):  # in (A)
        main = words
    main = [child for child in main if child.trace not in ("*ICH*", "*EXP*", "*U*")] or main
    return _RULES.get(phrase.category, _of_fragment)(phrase, main)


def is_possessor(phrase: Phrase) -> bool:
    words = [child for child in phrase.children if not child.is_mark]
    if not words:
        return phrase.category in ("PRP$", "WP$")
    return words[-1].category == "POS" or (words[-1].category in NOMINALS and is_possessor(words[-1]))


def is_existential(phrase: Phrase) -> bool:
    """Whether the clause that holds this phrase has "there" for its subject."""
    while phrase.category == "VP" and phrase.parent:
        phrase = phrase.parent
    subject = phrase.tagged("SBJ")
    return subject is not None and [leaf.category for leaf in subject.leaves()] == ["EX"]


def _unbracketed(children: Children) -> Children:
    outside = []
    depth = 0
    for child in children:
        depth += child.category in ("-LRB-", "-LSB-")
        if not depth:
            outside.append(child)
        elif child.category in ("-RRB-", "-RSB-"):
            depth -= 1
    return outside


def _among(children: Children, *categories: str) -> Children:
    return [child for child in children if child.category in categories]


def _before_postmodifiers(children: Children) -> Children:
    for place, child in enumerate(children):
        if place and child.category in _POSTMODIFIERS:
            return children[:place]
    return children


def _of_clause(phrase: Phrase, children: Children) -> Phrase:
    verb = next((child for child in children if child.is_verb or child.category == "TO"), None)
    lower = [child for child in _among(children, "VP") if "TPC" not in child.functions]
    predicates = [child for child in children if "PRD" in child.functions and "TPC" not in child.functions]
    if verb is None:
        if predicates and predicates[0].tagged("SBJ") and not predicates[0].children[0].is_empty:
            predicates = [
                child for child in children if "SBJ" in child.functions
            ] or predicates  # my aim: I win
        symbols = _among(children, "SYM") if phrase.category == "VP" else []  # n = 4
        tags = [child for child in children if child.text and child.category not in _ADVERBS]
        mistagged = tags if phrase.category == "VP" else []
        return (lower or symbols or predicates or mistagged or [_of_fragment(phrase, children)])[0]
    if predicates and verb.lower in vocabulary.BE:
        clausal = predicates[0].category in ("SBAR", *CLAUSES) and not is_free_relative(predicates[0])
        return verb if clausal or is_existential(phrase) else predicates[0]
    if lower and (verb.category in ("MD", "TO") or verb.lower in _HELPERS):
        return lower[0]
    return verb


def is_free_relative(phrase: Phrase) -> bool:
    """Whether it is a clause like "what I read", whose wh-word is the head."""
    if phrase.category != "SBAR" or "NOM" not in phrase.functions:
        return False
    if conjuncts := phrase.find("SBAR"):
        return bool(conjuncts[0].find("WHNP"))
    openers = [leaf.lower for child in phrase.find("WHNP") for leaf in child.leaves()]
    return bool(openers) and (openers == ["what"] or openers[0].endswith("ever"))


def _of_fragment(phrase: Phrase, children: Children) -> Phrase:
    plain = [child for child in children if not child.is_adverbial and not child.functions & {"VOC", "SBJ"}]
    plain = [child for child in plain if not child.is_empty]
    clauses = [child for child in _among(plain, *CLAUSES) if "TPC" not in child.functions]
    content = [child for child in plain if child.category not in (*_ADVERBS, "ADVP", "IN", "LS", "WHADVP")]
    nominal = [child for child in content if child.category not in ("PP", "SBAR")]
    return ((clauses if phrase.category in CLAUSES else []) or nominal or content or plain or children)[0]


def _of_subordinate(phrase: Phrase, children: Children) -> Phrase:
    clauses = _among(children, *CLAUSES, "FRAG") or _among(children, "SBAR", "VP")
    return clauses[0] if clauses else children[-1]


def _of_noun_phrase(phrase: Phrase, children: Children) -> Phrase:
    early = _before_postmodifiers(children)
    whole = [child for child in _among(early, "NP", "WHNP") if not is_possessor(child)]
    whole = [child for child in whole if not child.is_adverbial] or whole
    nouns = [child for child in _among(children, *_NOUNS) if not is_possessor(child)]
    if nouns:
        nouns = [noun for noun in nouns if noun in early] if whole else nouns
    for month, day in pairwise(early):
        if (
            month in nouns[-1:]
            and month.lower in vocabulary.MONTHS
            and re.fullmatch(r"\d\d?(st|nd|rd|th)?", day.text)
        ):
            return day
    if nouns and not (whole and children.index(whole[0]) < children.index(nouns[0]) and len(whole) > 1):
        return nouns[-1] if nouns[0].category != "$" or len(nouns) > 1 else nouns[0]
    if whole:
        return whole[0]
    rest = [child for child in early if child.category not in ("POS", "ADVP", *_ADVERBS)] or early
    return ([child for child in rest if child.category != "SYM"] or rest)[-1]


def _of_prepositional(phrase: Phrase, children: Children) -> Phrase:
    first = next((place for place, child in enumerate(children) if _is_preposition(child)), None)
    if first is None:
        return (
            _among(children, "PP", "WHPP") or [child for child in children if child.children] or children
        )[0]
    later = [child for child in children[first + 1 :] if child.children]
    complements = [child for child in later if child.category != "ADVP" and not child.is_adverbial]
    return (complements or later or children[-1:])[0]


def _is_preposition(phrase: Phrase) -> bool:
    return phrase.category in (*PREPOSITIONS, "SYM", "RP", "FW") or phrase.is_verb


def _of_adjective_phrase(phrase: Phrase, children: Children) -> Phrase:
    early = _before_postmodifiers(children)
    adjectives = [child for child in _among(early, *_ADJECTIVES) if child.lower != "enough"]
    if early[-1].category in _NOUNS and "PRD" not in phrase.functions:
        return early[-1]
    return (adjectives[-1:] or _among(early, "ADJP", "WHADJP") or early[-1:])[0]


def _of_adverb_phrase(phrase: Phrase, children: Children) -> Phrase:
    early = _before_postmodifiers(children)
    adverbs = _among(early, *_ADVERBS, *_ADJECTIVES, "IN", "RP", "DT")
    adverbs = [child for child in adverbs if child.lower not in ("enough", "else")] or adverbs
    return (adverbs[-1:] or _among(early, "ADVP", "WHADVP") or early[-1:])[0]


def _of_quantity(phrase: Phrase, children: Children) -> Phrase:
    """The first number heads a range, as in "6 to 8". The last heads "6 million"."""
    numbers = _among(children, "$")[:1] or _among(children, "CD", "QP")
    if not numbers:
        return children[-1]
    place = children.index(numbers[0])
    while children[place + 1 :] and children[place + 1] in numbers:
        place += 1
    return children[place]


_RULES: dict[str, Callable[[Phrase, Children], Phrase]] = {
    **dict.fromkeys((*CLAUSES, "VP", "RRC"), _of_clause),
    **dict.fromkeys((*NOMINALS, "CIT", "LST", "INTJ"), _of_noun_phrase),
    **dict.fromkeys(("PP", "WHPP"), _of_prepositional),
    **dict.fromkeys(("ADJP", "WHADJP"), _of_adjective_phrase),
    **dict.fromkeys(("ADVP", "WHADVP", "PRT"), _of_adverb_phrase),
    "SBAR": _of_subordinate,
    "QP": _of_quantity,
}
