"""One spelling of words and one set of tags for the models, whatever the source's conventions."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from graphparse.text.contractions import BARE_CLITICS, unclipped
from graphparse.text.garbled import is_garbled, ungarbled
from graphparse.text.typesetting import COLOUR, INVISIBLE

# U+0091 to U+0094 are what Windows-1252's quotes become when they are read as Latin-1.
APOSTROPHES = "‘’‚‛ʼʻʹʽˈˊˋ′‵‹›＇｀´՚ꞌ❛❜\x91\x92"
DOUBLE_QUOTES = "“”„‟″‶ʺ˝«»＂「」『』〝〞〟⹂❝❞\x93\x94"
HYPHENS = "‐‑−﹣"
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"

_CHARACTERS = str.maketrans(
    dict.fromkeys(APOSTROPHES + "`", "'")
    | dict.fromkeys(DOUBLE_QUOTES, '"')
    | dict.fromkeys(HYPHENS + "‒–", "-")
    | dict.fromkeys("—―", "--")
    | dict.fromkeys(INVISIBLE, "")
    | {"…": "...", "。": "."}
    | {wide: unicodedata.normalize("NFKC", wide) for wide in "ﬀﬁﬂﬃﬄ，；：！？（）％"}
)
_BRACKETS = {"LRB": "(", "RRB": ")", "LSB": "[", "RSB": "]", "LCB": "{", "RCB": "}"}
_PENN_ESCAPE = re.compile(rf"\\([/*])|-({'|'.join(_BRACKETS)})-", re.IGNORECASE | re.ASCII)

_MARK = re.compile(rf"\*+|__?|[†‡]|[{SUPERSCRIPTS}][-,{SUPERSCRIPTS}]*")
_BARE = frozenset(form for _, clitic in BARE_CLITICS for form in (clitic, clitic.upper()))

# The corpora disagree on which way a quote faces, so one tag serves both ways.
_TAGS = {"``": "LQU", "''": "LQU", "RQU": "LQU"} | {f"-{name}-": f"{name[0]}RB" for name in _BRACKETS}
_STRAY_TAGS = "NN NNS NNP NNPS JJ CD IN VB VBD VBG VBN VBP VBZ SYM"
_TAGS_BY_WORD = {
    (word, tag): shared
    for words, tags, shared in (
        ('"', _STRAY_TAGS, "LQU"),
        ("( [ {", f"( {_STRAY_TAGS}", "LRB"),
        (") ] }", f") {_STRAY_TAGS}", "RRB"),
        (";", ": ,", ";"),
        ("- -- : ...", "IN , ;", ":"),
        ("as As AS", "AS", "RB"),
        ("so So SO too Too TOO", "SO", "RB"),
    )
    for word in words.split()
    for tag in tags.split()
}


def normalise_words(words: Sequence[str]) -> list[str]:
    """Spell each word as the Groningen Meaning Bank would.

    Clipped words are made whole, lost apostrophes return, and a mark of emphasis or of a footnote is "*".

    >>> normalise_words(["“", "It", "’s", "-LRB-", "1\\\\/2", "—", "''"])
    ['"', 'It', "'s", '(', '1/2', '--', '"']
    >>> normalise_words(["’Cause", "we", "were", "nt", "**", "runnin’", "**"])
    ['Because', 'we', 'were', "n't", '*', 'running', '*']
    """
    text = " ".join(words)
    if _is_plain(text) and not ("'" in text or "*" in text or "_" in text):
        normal = list(words)
    else:
        normal = [word if word.isascii() and word.isalnum() else _normalise_word(word) for word in words]
    if not _BARE.isdisjoint(normal):
        for index, pair in enumerate(pairwise(map(str.lower, words)), 1):
            normal[index] = BARE_CLITICS.get(pair, normal[index])
    return normal


def normalise_characters(word: str) -> str:
    """The part of `normalise_words` that gives the same characters however a text is cut into words."""
    if _is_plain(word):
        return word
    if is_garbled(word):
        word = ungarbled(word)
    if "\x1b" in word:
        word = re.sub(COLOUR, "", word) or word
    if len(word) == 1 and unicodedata.category(word) == "Sc":
        return "$"
    plain = unicodedata.normalize("NFC", word.translate(_CHARACTERS))
    plain = _PENN_ESCAPE.sub(lambda escape: escape[1] or _BRACKETS[escape[2].upper()], plain)
    return '"' if plain == "''" else plain or word


def normalise_tags(words: Sequence[str], tags: Sequence[str]) -> list[str]:
    """Map the dialects of the Penn tag set to one. Other tag sets pass unchanged.

    Quotes get LQU, brackets LRB and RRB, semicolons ";", and dashes and colons ":".
    The C&C tools' AS and SO become RB.
    """
    pairs = zip(normalise_words(words), tags, strict=True)
    return [_TAGS_BY_WORD.get(pair) or _TAGS.get(pair[1], pair[1]) for pair in pairs]


def _is_plain(text: str) -> bool:
    return text.isascii() and not (
        "`" in text or "''" in text or "\\" in text or "B-" in text or "b-" in text or "\x1b" in text
    )


@lru_cache(maxsize=4096)
def _normalise_word(word: str) -> str:
    plain = normalise_characters(word)
    if _MARK.fullmatch(plain):
        return "*"
    if "'" not in plain:
        return plain
    return "n't" if plain.lower() == "'nt" else unclipped(plain)
