"""The hashes of a word's spelling. Stored models depend on each one's meaning: add some, and change none.

Each is the CRC-32 of some UTF-8. `form` is the word as it is given, and the others are in lower case. `stem`
is the first five characters. `shape` has the kinds of the first 24, with at most two of a kind in a row.
"""

import zlib
from collections.abc import Sequence

import numpy as np

from treeconv.jit import inlined, kernel, widen

SPELLING = ("form", "word", "prefix1", "prefix3", "suffix1", "suffix2", "suffix3", "suffix4", "shape", "stem")
SHAPED, NEWLINE = 24, ord("\n")
_FORM, _SHAPE = SPELLING.index("form"), SPELLING.index("shape")
_ALL = 2**31
# The characters that each hash takes from the start of its text or, if negative, from the end.
_TAKEN = np.array([_ALL, _ALL, 1, 3, -1, -2, -3, -4, SHAPED, 5])
_ONES = 2**32 - 1
_REMAINDERS = np.array([zlib.crc32(bytes([byte]), _ONES) ^ _ONES for byte in range(256)])


class _Kinds(dict[int, str]):
    def __missing__(self, code: int) -> str:
        c = chr(code)
        self[code] = "X" if c.isupper() else "x" if c.isalpha() else "9" if c.isdigit() else c
        return self[code]


_KINDS = _Kinds()


def hash_text(text: str) -> int:
    return zlib.crc32(text.encode("utf-8", "surrogatepass"))


def spell(forms: Sequence[str], lowered: Sequence[str]) -> np.ndarray:
    """Return uint32[words, SPELLING]. A word may change its length in lower case."""
    text, hashes = "".join(forms), np.empty((len(forms), len(SPELLING)), np.uint32)
    codes = f"{text}{text.translate(_KINDS)}{''.join(lowered)}".encode("utf-32-le", "surrogatepass")
    lengths = np.array([*map(len, forms), *map(len, lowered)], np.int64)
    _spell(np.frombuffer(codes, "<u4"), lengths, len(text), hashes)
    return hashes


@inlined
def _add(state: int, code: int) -> int:
    """Take a character's bytes into a checksum."""
    following = widen(code >= 0x80) + widen(code >= 0x800) + widen(code >= 0x10000)
    byte = 0xFF80 >> following | code >> 6 * following if following else code
    while True:
        state = _REMAINDERS[np.uint8(state ^ byte)] ^ state >> 8
        if not following:
            return state
        following -= 1
        byte = 0x80 | code >> 6 * following & 0x3F


@kernel
def _spell(codes: np.ndarray, lengths: np.ndarray, size: int, hashes: np.ndarray) -> None:
    """`codes` has the forms and their kinds, of `size` characters each, and then the words in lower case."""
    form, lower = 0, 2 * size
    for word in range(len(hashes)):
        for column in range(len(_TAKEN)):
            start, length = lower, lengths[len(hashes) + word]
            if (column == _FORM) | (column == _SHAPE):
                start, length = form + size * (column == _SHAPE), lengths[word]
            taken = length if length < abs(_TAKEN[column]) else abs(_TAKEN[column])
            start += (length - taken) * (_TAKEN[column] < 0)
            state, last, run = widen(_ONES), -1, 0
            for at in range(start, start + taken):
                code = widen(codes[np.uint64(at)])
                last, run = code, run + 1 if code == last else 1
                if column != _SHAPE or run <= 2 or code == NEWLINE:
                    state = _add(state, code)
            hashes[word, column] = state ^ _ONES
        form, lower = form + lengths[word], lower + lengths[len(hashes) + word]
