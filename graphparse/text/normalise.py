"""One spelling of words and one set of tags for the models, whatever the source's conventions."""

import re
import unicodedata
from collections.abc import Sequence

APOSTROPHES = "‘’‚‛ʼ′‹›＇´"
DOUBLE_QUOTES = "“”„‟″«»＂「」『』"
HYPHENS = "‐‑−﹣"
INVISIBLE = "\u00ad\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\ufeff"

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

    >>> normalise_words(["“", "It", "’s", "-LRB-", "1\\\\/2", "—", "''"])
    ['"', 'It', "'s", '(', '1/2', '--', '"']
    """
    if _is_plain(" ".join(words)):
        return list(words)
    return [word if _is_plain(word) else _normalise_word(word) for word in words]


def normalise_tags(words: Sequence[str], tags: Sequence[str]) -> list[str]:
    """Map the dialects of the Penn tag set to one. Other tag sets pass unchanged.

    Quotes get LQU, brackets LRB and RRB, semicolons ";", and dashes and colons ":".
    The C&C tools' AS and SO become RB.
    """
    pairs = zip(normalise_words(words), tags, strict=True)
    return [_TAGS_BY_WORD.get(pair) or _TAGS.get(pair[1], pair[1]) for pair in pairs]


def _is_plain(text: str) -> bool:
    return text.isascii() and not (
        "`" in text or "''" in text or "\\" in text or "B-" in text or "b-" in text
    )


def _normalise_word(word: str) -> str:
    if len(word) == 1 and unicodedata.category(word) == "Sc":
        return "$"
    plain = unicodedata.normalize("NFC", word.translate(_CHARACTERS))
    plain = _PENN_ESCAPE.sub(lambda escape: escape[1] or _BRACKETS[escape[2].upper()], plain)
    return '"' if plain == "''" else plain or word
