"""The relation of a child to the head of its phrase, from its category, its function tags and its side."""

from graphparse.from_trees import lexicon, vocabulary
from graphparse.from_trees.complements import is_motion
from graphparse.from_trees.penn.heads import PREPOSITIONS, is_existential, is_free_relative, is_possessor
from graphparse.from_trees.penn.phrases import CLAUSES, NOMINALS, Phrase
from graphparse.from_trees.tree import FINITE_TAGS, Word

_ANYWHERE = {
    "EDITED": "reparandum",
    "INTJ": "discourse",
    "UH": "discourse",
    "LST": "discourse",
    "CC": "cc",
    "CONJP": "cc",
    "PRT": "compound:prt",
    "POS": "case",
}
_ADVERBS = ("ADVP", "WHADVP", "RB", "RBR", "RBS", "WRB")
_ADJECTIVES = ("ADJP", "WHADJP", "JJ", "JJR", "JJS", "AFX")
_NOUNS = (*NOMINALS, "NN", "NNS", "NNP", "NNPS", "PRP", "FW", "CD", "QP", "WP", "$")
_COMPLEMENTISERS = ("that", "if", "whether", "for")


def relation(phrase: Phrase, child: Phrase, head: Phrase) -> str:
    """The label of `child`, where both it and `head` have their words already."""
    category = category_of(child)
    follows = child.word.position > head.word.position
    if child.is_mark:
        return "punct"
    if category == "INTJ" and child.word.tag == "RB":
        return "advmod"
    if category == "CC" and child.lower in ("both", "either", "neither") and not follows:
        return "cc:preconj"
    if category in _ANYWHERE:
        return _ANYWHERE[category]
    if "VOC" in child.functions:
        return "vocative"
    if category == "NAC" and child.word.find("cc") and follows:
        return "conj"
    if category in ("PRN", "CIT", "REF", "META"):
        return _of_parenthesis(phrase, child)
    if phrase.category in (*NOMINALS, "CIT", "LST", "NAC", "INTJ"):
        return _after_noun(child, category, head) if follows else _before_noun(child, category)
    if phrase.category == "QP":
        return _in_quantity(child, head, follows)
    links = category not in _ADVERBS or child.lower in ("rather", "instead", "so", "once", "prior")
    if phrase.category in ("PP", "WHPP", "SBAR") and child.text and links and not follows:
        return "mark" if phrase.category == "SBAR" or is_clausal(head) else "case"
    if phrase.category in ("ADJP", "WHADJP", "ADVP", "WHADVP"):
        bare = child.word.tag in ("NN", "NNP", "SYM") and not child.word.find("nummod", "det", "fixed")
        if phrase.category == "ADJP" and category in _NOUNS and bare and not follows:
            return "compound"  # lineage specific genes
        return _in_modifier(child, category, follows)
    if phrase.category in ("PP", "WHPP") and not is_clausal(head):
        if follows or category in _ADVERBS:
            return _after_noun(child, category, head)
        return "nmod:unmarked" if category in _NOUNS else "advmod"
    return _in_clause(phrase, child, category, head)


def category_of(phrase: Phrase) -> str:
    """A coordination of unlike phrases counts as its first, and a free relative as a noun phrase."""
    if is_free_relative(phrase):
        return "NP"
    if phrase.category in ("UCP", "X"):
        return next(category_of(child) for child in phrase.children if child.word is phrase.word)
    return phrase.category


def is_clausal(phrase: Phrase) -> bool:
    """Whether it is a clause, or a preposition with one."""
    category = category_of(phrase)
    if category in ("PP", "WHPP"):
        return any(is_clausal(child) for child in phrase.children if child.word is phrase.word)
    return category in (*CLAUSES, "SBAR", "VP")


def is_finite(word: Word) -> bool:
    return any(verb.tag in FINITE_TAGS for verb in [word, *word.find("aux", "cop")])


def _of_parenthesis(phrase: Phrase, child: Phrase) -> str:
    inner = next((part for part in child.children if part.word is child.word), child)
    if phrase.category not in NOMINALS:
        return "parataxis"
    if child.word.find("cc") and child.word.find("cc")[0].position < child.word.position:
        return "conj"
    category = category_of(inner)
    return "appos" if category in _NOUNS else "nmod" if category == "PP" else "parataxis"


def _before_noun(child: Phrase, category: str) -> str:
    if is_possessor(child):
        return "nmod:poss"
    if category in ("DT", "WDT", "WP"):
        return "det"
    if category == "PDT":
        return "det:predet"
    if category in ("CD", "QP"):
        return "nummod"
    if category in (*_ADJECTIVES, "VP") or child.is_verb:
        return "amod"
    if category in (*_ADVERBS, "IN", "TO"):
        return "advmod"
    return "nmod" if category == "PP" else "compound"


def _after_noun(child: Phrase, category: str, head: Phrase) -> str:
    if category in ("PP", "WHPP"):
        return "acl" if is_clausal(child) else "nmod"
    if category == "SBAR":
        return "acl:relcl" if _is_relative(child) else "acl"
    if category in (*CLAUSES, "FRAG"):
        return "parataxis" if is_finite(child.word) or category != "S" else "acl"
    if category in ("VP", "RRC") or child.is_verb:
        return "nmod" if child.word.find("case") else "acl"
    if category in _ADJECTIVES:
        return "amod"
    if category in (*_ADVERBS, "DT", "IN", "RP"):
        return "advmod"
    if category == "SYM":
        return "punct"  # the signs of Ca2+ and p53+/-
    if child.word.tag == "CD" and any(part.lower in vocabulary.MONTHS for part in head.word.find("compound")):
        return "nmod:unmarked"  # the year of a date
    if category in ("CD", "QP") and not head.children:
        return "nummod"
    if child.is_adverbial or child.word.lower.endswith(("self", "selves")):
        return "nmod:unmarked"
    return "appos"


def _is_relative(clause: Phrase) -> bool:
    if conjuncts := clause.find("SBAR"):
        return _is_relative(conjuncts[0])
    opener = clause.children[0]
    bare = opener.category == "S" and is_finite(clause.word)  # in a tree that has no empty elements
    return bare or any(child.category.startswith("WH") for child in clause.children)


def _in_quantity(child: Phrase, head: Phrase, follows: bool) -> str:
    if head.category == "$" and child.category == "CD" and not head.word.find("nummod"):
        return "nummod"
    if child.category in ("CD", "QP", "$"):
        return "nmod" if follows else "compound"
    return "compound" if child.category in _NOUNS else "advmod"


def _in_modifier(child: Phrase, category: str, follows: bool) -> str:
    if category in ("PP", "WHPP"):
        return "advcl" if is_clausal(child) else "obl"
    if category == "SBAR":
        if child.is_adverbial or _subordinator(child) not in (*_COMPLEMENTISERS, None):
            return "advcl"
        return "ccomp" if is_finite(child.word) or _subordinator(child) else "xcomp"
    if category in CLAUSES:
        return "advcl" if child.is_adverbial else "ccomp" if is_finite(child.word) else "xcomp"
    if category == "SYM" and follows:
        return "punct"
    if category in ("IN", "FW") and child.lower in ("at", "in", "ex"):
        return "case"
    return "obl:unmarked" if category in _NOUNS and not child.word.find("fixed") else "advmod"


def _subordinator(clause: Phrase) -> str | None:
    marks = [mark for mark in clause.word.find("mark") if mark.text and mark.tag != "TO"]
    return marks[0].lower if marks else None


def _in_clause(phrase: Phrase, child: Phrase, category: str, head: Phrase) -> str:
    follows = child.word.position > head.word.position
    governed = follows and bool(head.text)  # a sister of the verb
    if "SBJ" in child.functions:
        if child.word.tag == "EX" or _is_expletive_it(child):
            return "expl"
        return "csubj" if is_clausal(child) else "nsubj"
    if child.is_verb and (not follows or (head.children and child.lower in vocabulary.AUXILIARIES)):
        return "cop" if "PRD" in head.functions and child.lower in vocabulary.BE else "aux"
    if category in PREPOSITIONS and not follows:
        return "mark"
    if "PRD" in child.functions and governed:
        return _of_predicate(phrase, child, category)
    if category in ("PP", "WHPP"):
        return ("advcl" if is_clausal(child) else "obl") + _kind_of_oblique(child, head.word)
    if category in (*CLAUSES, "SBAR", "FRAG", "VP", "RRC"):
        return _of_clause(child, category, governed)
    if category in _NOUNS:
        if child.is_adverbial or (child.word.lower.endswith(("self", "selves")) and not governed):
            return "obl:unmarked"
        if governed:
            return "obj"
        return "parataxis" if follows else "dislocated"
    if category in _ADJECTIVES and not child.text:
        return "xcomp" if governed and not child.is_adverbial else "advcl"
    return "compound:prt" if category == "RP" else "advmod"


def _is_expletive_it(subject: Phrase) -> bool:
    return subject.word.lower == "it" and any(leaf.trace == "*EXP*" for leaf in subject.leaves())


def _of_predicate(phrase: Phrase, child: Phrase, category: str) -> str:
    """The complement of "seem", and of a "be" that is no copula in Universal Dependencies."""
    if child.word.lower == "so":  # did so
        return "advmod"
    if category in _NOUNS and is_existential(phrase):
        return "nsubj"
    if category in ("PP", "WHPP"):
        return "advcl:arg" if is_clausal(child) else "obl:arg"
    if category == "SBAR" or is_finite(child.word):
        return "ccomp"
    return "xcomp"


def _kind_of_oblique(child: Phrase, verb: Word) -> str:
    """Function tags decide, except where the conversion of UD has a convention to the contrary."""
    preposition = child.leaves()[0].lower
    if "LGS" in child.functions or child.tagged("LGS"):
        return ":agent"
    if child.functions & {"CLR", "DTV", "PUT"}:
        return "" if is_motion(verb.base, preposition) else ":arg"
    selected = "TMP" not in child.functions and verb.base in lexicon.verbs(f"argument {preposition}")
    return ":mod" if child.is_adverbial and not selected else ""


def _of_clause(child: Phrase, category: str, governed: bool) -> str:
    if category == "SBAR":
        opener = next((part for part in child.children if part.category.startswith("WH")), None)
        if opener and opener.word.lower == "which" and (child.is_adverbial or not governed):
            return "advcl:relcl"
        complement = _subordinator(child) in (*_COMPLEMENTISERS, None) and not child.is_adverbial
        return "ccomp" if governed and complement else "advcl"
    if child.is_adverbial:
        return "parataxis" if is_finite(child.word) else "advcl"
    whole = is_finite(child.word) or category not in ("S", "VP") or bool(child.functions & {"IMP", "SEZ"})
    if governed:
        return "ccomp" if whole else "xcomp"
    return "parataxis" if whole else "advcl"
