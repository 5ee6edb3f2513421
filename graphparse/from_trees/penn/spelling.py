"""The text of a Penn tree, which keeps no spaces. Our tokeniser then cuts it as it would the original."""

from itertools import pairwise

from graphparse.from_trees.tree import Word

_ESCAPES = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_QUOTES = {"``": '"', "''": '"', "`": "'"}
_CLOSING = frozenset({",", ".", ";", ":", "?", "!", ")", "]", "}", "%", "°", "′", "™", "®"})
_OPENING = frozenset({"(", "[", "{", "#", "~", "∼"})
_CLITICS = frozenset({"n't", "'s", "'re", "'ve", "'m", "'ll", "'d"})
_SIGNS = frozenset({"+", "-", "−", "–", "/"})


def unescape(text: str) -> str:
    """A word in the characters that its author wrote."""
    for escape, bracket in _ESCAPES.items():
        text = text.replace(escape, bracket)
    return _QUOTES.get(text, text).replace("\\/", "/").replace("\\*", "*")


def spaces(words: list[Word]) -> list[bool]:
    """Whether a space follows each word."""
    found = []
    cites = False
    for word, following in pairwise(words):
        cites = word.text == "[" or (cites and word.text != "]")
        in_citation = cites and word.text == "," and following.tag == "CD"  # [12,13]
        found.append(not (in_citation or _touch(word, following)))
    return [*found, False]


def _touch(word: Word, following: Word) -> bool:
    if word.tag == "HYPH":
        return following.tag not in ("CC", "TO") and following.lower != "to"  # but: two- and threefold
    if word.text.endswith(".") and following.text.startswith("."):
        return False
    if word.text in _OPENING or word.tag in ("``", "$"):
        return True
    if following.text in _CLOSING or following.lower in _CLITICS or following.tag in ("''", "POS", "HYPH"):
        return True
    if word.tag == "SYM" and word.text in _SIGNS:
        return word.text in ("–", "/") or following.tag == "CD"
    return following.tag == "SYM" and following.text in _SIGNS and word.tag.startswith(("NN", "CD", "LS"))
