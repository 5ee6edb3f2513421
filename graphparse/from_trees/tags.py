"""Tags in the Groningen Meaning Bank's dialect of the Penn set, from either column of a treebank."""

import unicodedata

from graphparse.from_trees import vocabulary
from graphparse.from_trees.tree import SUBJECTS, Word
from graphparse.text.normalise import normalise_words

_PENN = frozenset(
    """CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH
    VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB $""".split()  # noqa: SIM905
)
_WEB_TAGS = {"ADD": "NN", "GW": "NN", "AFX": "JJ", "XX": "FW", "NFP": "SYM", "HYPH": "SYM"}
_UNIVERSAL = {"ADP": "IN", "SCONJ": "IN", "CCONJ": "CC", "NUM": "CD", "INTJ": "UH", "SYM": "SYM", "X": "FW"}
_MARKS = {",": ",", ";": ";"} | dict.fromkeys("([{", "LRB") | dict.fromkeys(")]}", "RRB")


def penn_tag(word: Word) -> str:
    """The word's own tag if it is a Penn tag, else the one that its universal tag and features imply."""
    if word.lower == "to" and word.relation in ("case", "mark", "fixed", "obl", "xcomp"):
        return "TO"
    if word.text == "%":
        return "NN"
    if len(word.text) == 1 and unicodedata.category(word.text) == "Sc":
        return "$"
    if word.lower in vocabulary.QUANTIFIED_PRONOUNS and not word.tag.startswith("NNP"):
        modifiers = [
            child for child in word.find("det", "amod", "compound") if child.position < word.position
        ]
        return "NN" if modifiers else "DT"
    if word.tag in _PENN:
        return word.tag
    return _WEB_TAGS.get(word.tag) or _from_universal(word)


def punctuation_tag(text: str, given: str, *, opens: bool) -> str:
    """The tag of a mark, which is its category too. `opens` decides for a quote that `given` does not."""
    mark = normalise_words([text])[0]
    if mark in ('"', "'"):
        return {"``": "LQU", "''": "RQU"}.get(given, "LQU" if opens else "RQU")
    if mark in _MARKS:
        return _MARKS[mark]
    ends = mark == "." or mark[-1] in "?!" or (given == "." and mark[0] == ".")
    return "." if ends else ":"


def _from_universal(word: Word) -> str:
    upos, text, feats = word.upos, word.lower, word.feats
    if upos in ("VERB", "AUX"):
        return _verb_tag(word)
    if upos in ("NOUN", "PROPN"):
        return ("NN" if upos == "NOUN" else "NNP") + "S" * ("Number=Plur" in feats)
    if text in vocabulary.WH_ADVERBS:
        return "WRB"
    if upos in ("ADJ", "ADV"):
        degree = "R" if "Degree=Cmp" in feats else "S" if "Degree=Sup" in feats else ""
        return ("JJ" if upos == "ADJ" else "RB") + degree
    if upos in ("PRON", "DET"):
        return _pronoun_tag(word)
    if upos == "PART":
        return "TO" if text in ("to", "na", "ta") else "POS" if word.relation == "case" else "RB"
    return "RP" if word.label == "compound:prt" else _UNIVERSAL.get(upos, "NN")


def _pronoun_tag(word: Word) -> str:
    text = word.lower
    relative = word.head is not None and word.head.label == "acl:relcl" and word.relation != "det"
    if text == "whose":
        return "WP$"
    if text in ("which", "whichever") or (text == "that" and relative):
        return "WDT"
    if text in vocabulary.WH_PRONOUNS:
        return "WDT" if word.relation == "det" else "WP"
    if text == "there":
        return "EX"
    if text in vocabulary.POSSESSIVES and word.relation in ("nmod", "det"):
        return "PRP$"
    if word.label == "det:predet":
        return "PDT"
    if text in vocabulary.PERSONAL_PRONOUNS or text.endswith(("self", "selves")):
        return "PRP"
    return "DT" if word.upos == "DET" or text in vocabulary.DETERMINERS else "NN"


def _verb_tag(word: Word) -> str:
    text, feats = word.lower, word.feats
    if word.upos == "AUX" and text in vocabulary.MODALS:
        return "MD"
    helper = word.relation in ("aux", "cop")
    clause = word.head if helper and word.head else word
    before = [other for other in clause.find("aux", "mark") if other.position < word.position]
    earlier = [other.lower for other in before if other.relation == "aux" or other.lower == "to"]
    if text.endswith("ing") and ("VerbForm=" not in feats or "=Part" in feats or "=Ger" in feats):
        return "VBG"
    if "VerbForm=Part" in feats or text == "been":
        return "VBN"
    if earlier:
        return "VBN" if earlier[-1] in vocabulary.BE | vocabulary.HAVE - {"'d"} else "VB"
    if "Tense=Past" in feats or text in ("was", "were", "had", "did"):
        return "VBD"
    finite = helper or clause.find(*SUBJECTS) or ("VerbForm=Fin" in feats and "Mood=Imp" not in feats)
    if text.endswith("ed") and feats == "_":
        return "VBD" if finite or word.relation == "conj" else "VBN"
    if text.endswith("s") and not text.endswith("ss"):
        return "VBZ"
    return "VBP" if finite and text != "be" else "VB"
