"""The dictionary forms of English verbs and nouns, by rules of spelling and lists of exceptions."""

import re
from collections.abc import Sequence
from functools import lru_cache

from graphparse.text.irregular import ALSO_BARE, NOUNS, PREFIXES, STEMS, UNINFLECTED, VERBS
from graphparse.text.normalise import normalise_words

_VERB_TAGS = ("VB", "MD", "VERB", "AUX")
_PLURAL_TAGS = ("NNS", "NOUN")
_NAME_TAGS = ("NNP", "PROPN")
_BARE_TAGS = ("VB", "VBP")
_CLITICS = {"n't": "not", "na": "to", "ta": "to"}

_INFLECTED = re.compile(r"(.*[aeiouy].*)(?:ed|ing)")
_DOUBLED = re.compile(r".*([bdgkmnprtv])\1|(?:.*[aeiou].*[^aeiou]|fu|du)(?<!sp|sm|sw|dw|[ert]s|et)ell")
_TAKES_ES = ("sses", "shes", "ches", "xes", "zzes", "tzes")
# The ends of stems that have lost an "e".
_LOST_E = re.compile(
    r"""(?: [cuv] | (?<![tz])z | (?<!s)s | (?<![gn])g | (?:[aeiu]n)g | [bcdfgkpstz]l
          | (?:\A[^aeiou]*|\A[^aeiou]*qu) [aeiouy][^aeiouwxy]            # one syllable: hop(e), but hopp
          | (?:[^aeiou]|qu) (?: a[bdgkmprt] | i[bdfklmnr] | o[bdkt] | u[bdklmnrt] | yp | ed )
          | [iu]at | u[ai]d | uot | scal | hal | com | clon | scop | [ns]ol | [tb]r | scor
        )\Z""",
    re.VERBOSE,
)


def lemmas(words: Sequence[str], tags: Sequence[str] | None) -> list[str]:
    """A lemma for each word, by its Penn or universal tag. Names keep their case.

    >>> lemmas(["Ann", "’s", "not", "feeding", "Mice"], ["NNP", "VBZ", "RB", "VBG", "NNS"])
    ['Ann', 'be', 'not', 'feed', 'mouse']
    """
    return list(map(_lemma, normalise_words(words), words, tags or [""] * len(words)))


def _lemma(normal: str, word: str, tag: str) -> str:
    if tag.startswith(_NAME_TAGS) or word == "I":
        return word
    folded = normal.lower()
    if tag.startswith(_VERB_TAGS):
        return verb_lemma(folded, tag)
    if tag in _PLURAL_TAGS:
        return _singular(folded)
    return _CLITICS.get(folded, word.lower())


@lru_cache(maxsize=8192)
def verb_lemma(word: str, tag: str = "") -> str:
    """The lemma of a normalised verb in lower case. The tag tells "found" from the past of "find"."""
    if word in UNINFLECTED or (word in ALSO_BARE and tag in _BARE_TAGS):
        return word
    if word == "'d" and tag == "MD":
        return "would"
    if word in VERBS:
        return VERBS[word]
    first, hyphen, last = word.rpartition("-")
    if hyphen and len(word) < 100:
        return first + hyphen + verb_lemma(last, tag)
    for prefix in PREFIXES:
        if word.startswith(prefix) and len(rest := word[len(prefix) :]) > 2 and rest in VERBS:
            return prefix + verb_lemma(rest, tag)
    if word.endswith("s"):
        return word[:-2] if word.endswith("oes") and word[:-2] not in STEMS else _without_s(word)
    if word.endswith("eed"):
        return word[:-1]
    if word.endswith("ied"):
        return word[:-3] + "y"
    inflected = _INFLECTED.fullmatch(word) if len(word) < 100 else None
    return _restored(inflected[1]) if inflected else word


def _restored(stem: str) -> str:
    if stem in STEMS:
        return STEMS[stem]
    if _DOUBLED.fullmatch(stem):
        return stem[:-1]
    return stem + "e" if _LOST_E.search(stem) else stem


def noun_lemma(word: str, tag: str) -> str:
    """The singular of a normalised noun in lower case. A word with any other tag is left as it is."""
    return _singular(word) if tag in _PLURAL_TAGS else word


def _singular(word: str) -> str:
    if word in NOUNS:
        return NOUNS[word]
    return word[:-3] + "man" if word.endswith("men") else _without_s(word)


def _without_s(word: str) -> str:
    if not word.endswith("s") or word.endswith(("ss", "us", "sis")) or len(word) < 3:
        return word
    if word.endswith("ies"):
        return word[:-3] + "y"
    if word.endswith("es") and word[:-2] in STEMS:
        return STEMS[word[:-2]]
    return word[:-2] if word.endswith(_TAKES_ES) else word[:-1].removesuffix("'")
