"""The text of a Penn tree, which keeps no spaces. Our tokeniser then cuts it as it would the original."""

from itertools import pairwise

from graphparse.from_trees.tree import Word

_ESCAPES = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
_QUOTES = {"``": '"', "''": '"', "`": "'"}
_CLOSING = frozenset({",", ".", ";", ":", "?", "!", ")", "]", "}", "%", "°", "′", "'", "™", "®"})
_OPENING = frozenset({"(", "[", "{", "#", "~", "∼"})
_CLITICS = frozenset({"n't", "'s", "'re", "'ve", "'m", "'ll", "'d"})
_SIGNS = frozenset({"+", "-", "−", "–", "/"})


def unescape(text: str) -> str:
    """A word in the characters that its author wrote."""
    for escape, bracket in _ESCAPES.items():
        text = text.replace(escape, bracket)
    return _QUOTES.get(text, text).replace("\\/", "/").replace("\\*", "*")


def pair_quotes(words: list[Word]) -> None:
    """Some treebanks tag every straight quote as a closing one. Here they take turns."""
    quotes = [word for word in words if word.text == '"']
    if any(quote.tag == "``" for quote in quotes):
        return
    closes_first = len(quotes) % 2 and quotes[0] is not words[0] and _looks_closing(quotes[0], words)
    for quote in quotes[closes_first::2]:
        quote.tag = "``" if quote is not words[-1] else quote.tag


def _looks_closing(quote: Word, words: list[Word]) -> bool:
    place = words.index(quote)
    return words[place - 1].text in (".", "?", "!") or not any(word.text.isalnum() for word in words[place:])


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
        return word.text == "/" or (
            following.tag != "CC" and following.lower != "to"
        )  # but: two- and threefold
    if following.text == "/" and word.tag == "CC":
        return True
    if word.text.endswith(".") and following.text.startswith("."):
        return False
    if word.text in _OPENING or word.tag in ("``", "$"):
        return True
    if following.tag == "``":
        return False
    if following.text in _CLOSING or following.lower in _CLITICS or following.tag in ("''", "POS", "HYPH"):
        return True
    if word.tag == "SYM" and word.text in _SIGNS:
        return word.text in ("–", "/") or following.tag == "CD"
    return following.tag == "SYM" and following.text in _SIGNS and word.tag.startswith(("NN", "CD", "LS"))


def complete_halves(words: list[Word]) -> None:
    """In "sweet- and sour-tasting" the tokeniser leaves two words, so those become the conjuncts."""
    hyphenated = {word for word, following in pairwise(words) if following.tag == "HYPH"}
    for half in words:
        whole, conjuncts = half.head, half.find("conj")
        if not (whole and whole.head and half in hyphenated and conjuncts and conjuncts[-1] in hyphenated):
            continue
        last = conjuncts[-1]
        if whole.position == last.position + 2 and last.find("cc"):
            half.rise(
                whole, "conj", [word for word in whole.children if abs(word.position - last.position) > 1]
            )
            half.tag, half.governors = whole.tag, whole.governors
            for word in [*last.find("cc"), last]:
                word.attach(whole, "compound" if word is last else None)
