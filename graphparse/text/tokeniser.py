"""English words as the Groningen Meaning Bank cuts them.

One expression does the cutting. It reads a stand-in for the text, of the same length, in which each
character outside ASCII is replaced by one that represents its kind. Time is linear because every rule
either looks a bounded way ahead, or scans a run that a later rule then takes whole.
"""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import accumulate, groupby

from graphparse.text.abbreviations import LEADING, NUMBERING, TRAILING
from graphparse.text.normalise import APOSTROPHES, DOUBLE_QUOTES, HYPHENS

_MARK, _JOINER, _SYMBOL, _FLAG_HALF, _EN_DASH, _OTHER = "¨¬©®±§"
_KIND_OF_CHARACTER = (
    dict.fromkeys(APOSTROPHES, "'")
    | dict.fromkeys(DOUBLE_QUOTES, '"')
    | dict.fromkeys(HYPHENS, "-")
    | dict.fromkeys("‒–", _EN_DASH)
    | dict.fromkeys(map(chr, range(0x1F1E6, 0x1F200)), _FLAG_HALF)
    | dict.fromkeys(map(chr, range(0x1F3FB, 0x1F400)), _MARK)  # skin tones
    | {"\u200d": _JOINER, "°": "z"}
)
# Emoji newer than Python's tables are unassigned (Cn).
_KIND_OF_CATEGORY = {"Lu": "Z", "L": "z", "N": "0", "M": _MARK, "Cf": _MARK, "So": _SYMBOL, "Cn": _SYMBOL}
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f][^\x00-\x7f]*")


def _any_of(words: Iterable[str]) -> str:
    """Alternatives grouped by first letter, so that a word is tried against few of them."""
    groups = groupby(sorted(words), key=lambda word: word[0])
    return "|".join(f"{first}(?:{'|'.join(re.escape(w[1:]) for w in group)})" for first, group in groups)


_LETTER = f"[A-Za-z0-9_{_MARK}{_JOINER}]"
_END = f"(?!{_LETTER})"
_CLITIC = f"(?i:s|m|d|re|ve|ll){_END}"
_IN_URL = rf"""[^\s<>"()\[\].,;:!?'{_OTHER}]"""
_INSIDE_WORD = rf"""
      [-/&{_EN_DASH}]
    | '(?!{_CLITIC})                              # O'Connor
    | (?<=\d) (?: : (?=\d) | , (?=\d{{2,3}}(?!\d)) )
    | (?<=\.[A-Za-z]) \.[-/{_EN_DASH}]            # U.S.-led
    | \.(?![A-Z][a-z])                            # 3.5 and example.org, but not a missing space
    | \\/                                         # the Penn Treebank's 1\/2
"""
_TOKEN = re.compile(
    rf"""(?=\S) (                                 # spares each space a trial of every rule
      [A-Za-z]++ (?=[\s,]) (?<!(?i:cannot))       # most words
    | [,.] (?!\S) | [0-9]++ (?=\s) | ["()$%] (?![{_MARK}{_JOINER}])
    | ' (?: {_CLITIC} | \d0s{_END} | em{_END} )
    | (?= [A-Za-z]{{1,6}}+ [.:] (?![\w.]{{1,63}}+@) ) (?:
          (?:[a-z]{{3,6}}+://|www\.)
          (?: {_IN_URL}++ | \([^\s()]{{0,200}}+\) | [.,;:!?']++(?={_IN_URL}) ){{1,200}}
        | (?: {_any_of(LEADING | TRAILING)} ) \. (?![a-z]|\.\.)
          (?: -[A-Z][a-z]{{1,3}}\. | -[A-Za-z]++ )?       # Lt.-Gen. and Calif.-based
        | (?: {_any_of(NUMBERING)} ) \. (?=\s{{0,80}}+\d)
        | [A-Za-z]\. (?=\s{{1,80}}+[A-Za-z]|[A-Z][a-z])    # an initial
      )
    | [A-Za-z]++ (?=\.\Z) (?<!(?i:cannot))        # most last words
    | [A-Za-z0-9] [\w.+-]{{0,63}}+ @ [\w-]{{1,63}}+ (?:\.[\w-]{{1,63}}+){{1,8}}
    | (?i: can(?=not{_END}) | [a-z]{{1,6}}(?=n't{_END}) | n't{_END} )
    | (?<!{_LETTER}) [A-Z] (?:\+\+|\#) {_END}     # C++
    | (?: (?<![^\s(]) (?: [-+]?\.(?=\d) | [-+](?=\d) | [@\#](?=[A-Za-z]) ) )?
      {_LETTER}++ (?: (?:{_INSIDE_WORD}) {_LETTER}++ ){{0,200}}
      (?: (?<=[A-Za-z]\.[A-Za-z]) \.(?!\.\.)      # the last stop of U.S.
        | -(?=,|\s(?:and|or|to)\s)                # left- and right-wing
      )?
    | (?<!\S) [:;]-?[()DP] (?!\S)                 # an emoticon
    | -(?i:[lr][rsc]b)-                           # the Penn Treebank's brackets
    | \.++ | -++ | [!?]++ | \*++ | =++ | `` | ''
    | (?: {_FLAG_HALF}{{2}} | \S ) (?: {_JOINER}{_SYMBOL} | [{_MARK}{_JOINER}] ){{0,32}}
    )""",
    re.VERBOSE,
)


def tokenise(text: str) -> tuple[list[str], list[tuple[int, int]]]:
    """Cut one sentence into words, and give the (start, end) of each. Only white space is left out.

    >>> tokenise("Mr. Li won’t pay $5.")[0]
    ['Mr.', 'Li', 'wo', 'n’t', 'pay', '$', '5', '.']
    """
    plain = text.isascii()
    gaps_and_words = _TOKEN.split(text if plain else _BEYOND_ASCII.sub(_stand_in, text))
    edges = accumulate(map(len, gaps_and_words))
    spans = list(zip(edges, edges, strict=False))
    return gaps_and_words[1::2] if plain else [text[start:end] for start, end in spans], spans


def _stand_in(run: re.Match[str]) -> str:
    return "".join(map(_kind, run[0]))


@lru_cache(maxsize=8192)
def _kind(character: str) -> str:
    if character.isspace():
        return " "
    category = unicodedata.category(character)
    return (
        _KIND_OF_CHARACTER.get(character)
        or _KIND_OF_CATEGORY.get(category)
        or _KIND_OF_CATEGORY.get(category[0], _OTHER)
    )
