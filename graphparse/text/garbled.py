"""Punctuation that a wrong encoding or a stray escape has spelt as several characters."""

import re

# UTF-8 that was read as Windows-1252 or as Latin-1, and an apostrophe that was escaped for SQL or PHP.
_MEANT = {
    "".join(bytes([byte]).decode(encoding, "ignore") or chr(byte) for byte in mark.encode()): mark
    for mark in "‘’“”–—…"
    for encoding in ("cp1252", "latin-1")
} | {"\\'": "'"}
_GARBLED = re.compile("|".join(map(re.escape, _MEANT)))


def is_garbled(text: str) -> bool:
    return ("â" in text or "\\'" in text) and _GARBLED.search(text) is not None


def ungarbled(text: str) -> str:
    """The text as it was meant.

    >>> ungarbled("It didnâ€™t")
    'It didn’t'
    """
    return _GARBLED.sub(lambda mark: _MEANT[mark[0]], text)


def origins(text: str) -> list[int]:
    """Where each character of the ungarbled text starts in this one, and then where this one ends."""
    dropped = {place for mark in _GARBLED.finditer(text) for place in range(mark.start() + 1, mark.end())}
    return [place for place in range(len(text) + 1) if place not in dropped]
