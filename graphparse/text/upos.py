"""Universal part-of-speech tags for English, from Penn tags and the words around them."""

from collections.abc import Sequence

from graphparse.text.lists import word_set

_PENN = {
    "ADJ": "JJ JJR JJS AFX",
    "ADP": "IN RP TO",
    "ADV": "RB RBR RBS WRB",
    "AUX": "MD",
    "CCONJ": "CC",
    "DET": "DT PDT",
    "INTJ": "UH",
    "NOUN": "NN NNS",
    "NUM": "CD LS",
    "PART": "POS",
    "PRON": "EX PRP PRP$ WDT WP WP$",
    "PROPN": "NNP NNPS ADD",
    "PUNCT": ". , : ; `` '' \" ( ) LQU RQU LRB RRB -LRB- -RRB- HYPH NFP",
    "SYM": "$ # SYM",
    "VERB": "VB VBD VBG VBN VBP VBZ",
    "X": "FW GW XX",
}
_UNIVERSAL = {tag: name for name, tags in _PENN.items() for tag in tags.split()}
_SUBORDINATORS = word_set("although because if that though unless whereas whether while")
_PRONOUNS = frozenset(
    start + end for start in ("any", "every", "no", "some") for end in ("body", "one", "thing")
)
_AUXILIARY_OF = {"have": "VBN", "do": "VB"}
_NOUN_PHRASE = ("NN", "JJ", "CD", "DT", "VBN", "VBG", "PRP$", "$", "LQU", "``")


def universal_tags(tags: Sequence[str], lemmas: Sequence[str]) -> list[str] | None:
    """A universal tag for each word, or None unless most of the tags are Penn tags.

    >>> universal_tags(["PRP", "VBP", "RB", "VBN"], ["we", "have", "not", "win"])
    ['PRON', 'AUX', 'PART', 'VERB']
    """
    if 2 * sum(tag in _UNIVERSAL for tag in tags) <= len(tags):
        return None
    return [_universal(tag, lemmas[word], tags[word + 1 : word + 4]) for word, tag in enumerate(tags)]


def _universal(tag: str, lemma: str, following: Sequence[str]) -> str:
    name = _UNIVERSAL.get(tag, "X")
    if name == "VERB":
        after = next((each for each in following if each not in ("RB", "PRP")), "")
        return "AUX" if lemma == "be" or _AUXILIARY_OF.get(lemma) == after else name
    if lemma == "not" or (tag == "TO" and "VB" in following[:2]):
        return "PART"
    if tag == "IN" and (lemma in _SUBORDINATORS or "".join(following[:1]) == "VBG"):
        return "SCONJ"
    if lemma in _PRONOUNS:
        return "PRON"
    if tag == "DT" and lemma in ("this", "that", "these", "those"):
        return name if "".join(following[:1]).startswith(_NOUN_PHRASE) else "PRON"
    return "SYM" if lemma == "%" else name
