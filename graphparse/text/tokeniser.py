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

from graphparse.text.abbreviations import LEADING, MAX_LENGTH, NUMBERING, TRAILING
from graphparse.text.contractions import TRIGGERS, Span, recut
from graphparse.text.garbled import is_garbled, origins, ungarbled
from graphparse.text.normalise import APOSTROPHES, DOUBLE_QUOTES, HYPHENS, SUPERSCRIPTS
from graphparse.text.typesetting import INVISIBLE, traces

MAX_RUN = 1_000  # characters with no space; more are data and not prose, and are left as one word
OPENERS = "\"'`“‘„‚«»‹([{"
# What follows a full stop that lacks its space: a plain word, and no name from a program.
NEXT_SENTENCE = r"(?:[A-Z][a-z]++(?![\w(@]|\.[a-z])|(?<=[a-z]{2}[.!?])(?:I['’ ]|A\ [a-z]))"
# The numbers of footnotes that have lost their raised type, as in "was small.12,13 It".
_FOOTNOTES = r"(?<=[a-z]{3}\.)\d{1,3}+(?:[-,±]\d{1,3}+){0,8}+(?=\s++[A-Z]|\s*+\Z)"

_MARK, _JOINER, _SYMBOL, _FLAG_HALF, _EN_DASH, _RAISED, _HIDDEN, _OTHER = "¨¬©®±¶¦§"
_KIND_OF_CHARACTER = (
    dict.fromkeys(APOSTROPHES, "'")
    | dict.fromkeys(DOUBLE_QUOTES, '"')
    | dict.fromkeys(HYPHENS, "-")
    | dict.fromkeys("‒–", _EN_DASH)
    | dict.fromkeys(SUPERSCRIPTS + "⁻", _RAISED)
    | dict.fromkeys(INVISIBLE, _HIDDEN)
    | dict.fromkeys(map(chr, range(0x1F1E6, 0x1F200)), _FLAG_HALF)
    | dict.fromkeys(map(chr, range(0x1F3FB, 0x1F400)), _MARK)  # skin tones
    | {"\u200d": _JOINER, "°": "z"}
)
# Emoji newer than Python's tables are unassigned (Cn).
_KIND_OF_CATEGORY = {"Lu": "Z", "L": "z", "N": "0", "M": _MARK, "Cf": _MARK, "So": _SYMBOL, "Cn": _SYMBOL}
_UNSPACED = re.compile(rf"(?<!\S)\S{{{MAX_RUN + 1},}}+")
_BEYOND_ASCII = re.compile(r"[^\x00-\x7f][^\x00-\x7f]*")
_GRAVE_APOSTROPHE = re.compile(r"`(?<=[A-Za-z]`)(?=[A-Za-z])")
# _Emphasis_, but neither snake_case nor __init__.
_UNDERSCORED = re.compile(r"(?<!\w)(?:_[^\W_][^_]{0,400}+(?<=\S)_|__[^\W_]++\ [^_]{1,400}+(?<=\S)__)(?!\w)")


def _any_of(words: Iterable[str]) -> str:
    """Alternatives grouped by first letter, so that a word is tried against few of them."""
    groups = groupby(sorted(words), key=lambda word: word[0])
    return "|".join(f"{first}(?:{'|'.join(re.escape(w[1:]) for w in group)})" for first, group in groups)


_LETTER = f"[A-Za-z0-9_{_MARK}{_JOINER}]"
_END = f"(?!{_LETTER})"
_CLITIC = f"(?i:s|m|d|re|ve|ll|nt){_END}"
_IN_URL = rf"""[^\s<>"()\[\].,;:!?'{_OTHER}]"""
_INSIDE_WORD = rf"""
      [-/&{_EN_DASH}]
    | '(?!{_CLITIC})                              # O'Connor
    | (?<=\d) (?: : (?=\d) | , (?=\d{{2,3}}(?!\d)) )
    | (?<=\.[A-Za-z]) \.[-/{_EN_DASH}]            # U.S.-led
    | \.(?!{NEXT_SENTENCE}|{_FOOTNOTES})           # 3.5 and example.org
    | \\/                                         # the Penn Treebank's 1\/2
"""
_TOKEN = re.compile(
    rf"""(?=\S) (                                 # spares each space a trial of every rule
      [A-Za-z]++ (?=[\s,])                       # most words
    | \( [A-Za-z0-9]{{1,8}}+ \) - [A-Za-z0-9]++     # interleukin (IL)-6
    | (?<!\S) '[st] - [A-Z][a-z]++               # 's-Gravenhage
    | [,.] (?!\S) | [0-9]++ (?=\s) | ["()$%] (?![{_MARK}{_JOINER}])
    | ' (?: {_CLITIC} | \d0s{_END} | em{_END}
        | (?<!\S') (?: n' | \d\d(?![\w']|[-.,:/]\d) ) )
    | (?= [A-Za-z]{{1,6}}+ [.:] (?![\w.]{{1,63}}+@) ) (?:
          (?:[a-z]{{3,6}}+://|www\.)
          (?: {_IN_URL}++ | \([^\s()]{{0,200}}+\) | [.,;:!?']++(?={_IN_URL}) ){{1,200}}
        | (?: {_any_of(LEADING | TRAILING)} ) \. (?![a-z]|\.\.)
          (?: -[A-Z][a-z]{{1,3}}\. | -[A-Za-z]++ )?       # Lt.-Gen. and Calif.-based
        | (?: {_any_of(NUMBERING)} ) \. (?=\s{{0,80}}+\d)
        | [A-Za-z]\. (?=\s{{1,80}}+[A-Za-z]|[A-Z][a-z])    # an initial
        | [A-Z][a-z]{{1,5}}+\. (?=,|\s[a-z&])     # an abbreviation that no list has
      )
    | [A-Za-z]++ (?=\.\Z)                         # most last words
    | [A-Za-z0-9] [\w.+-]{{0,63}}+ @ [\w-]{{1,63}}+ (?:\.[\w-]{{1,63}}+){{1,8}}
    | (?i: [a-z]{{1,6}}(?=n't{_END}) | n't{_END} )
    | (?<!{_LETTER}) [A-Z] (?:\+\+|\#) {_END}     # C++
    | (?: (?<![^\s(]) (?: [-+]?\.(?=\d) | [-+](?=\d) | [@\#](?=[A-Za-z]) ) )?
      {_LETTER}++ (?: (?:{_INSIDE_WORD}) {_LETTER}++ ){{0,200}}
      (?: (?<=[A-Za-z]\.[A-Za-z]) \.(?!\.\.)      # the last stop of U.S.
        | -(?=,|\s(?:and|or|to)\s)                # left- and right-wing
        | (?<![A-Za-z]{{3}}) {_RAISED}++          # km², but not a word's footnote
      )?
    | {_RAISED}++ (?: [-,{_EN_DASH}] {_RAISED}++ ){{0,20}}
    | (?<!\S) [:;]-?[()DP] (?!\S)                 # an emoticon
    | -(?i:[lr][rsc]b)-                           # the Penn Treebank's brackets
    | \.++ | -++ | [!?]++ | \*++ | =++ | `` | ''
    | (?: {_FLAG_HALF}{{2}} | \S ) (?: {_JOINER}{_SYMBOL} | [{_MARK}{_JOINER}] ){{0,32}}
    )""",
    re.VERBOSE,
)


def tokenise(text: str, abbreviations: frozenset[str] = frozenset()) -> tuple[list[str], list[Span]]:
    """Cut one sentence into words, and give the (start, end) of each.

    Only white space is left out, and invisible characters outside words. A word is the text of its span,
    unless it was broken at a line's end. `abbreviations` holds a user's own, as `own_forms` gives them.

    >>> tokenise("Mr. Li won’t pay $5.")[0]
    ['Mr.', 'Li', 'wo', 'n’t', 'pay', '$', '5', '.']
    """
    return _cut_garbled(text, abbreviations) if is_garbled(text) else _tokenise(text, abbreviations)


def _tokenise(text: str, abbreviations: frozenset[str]) -> tuple[list[str], list[Span]]:
    kinds = text if text.isascii() else _stand_in(text)
    if len(kinds) > MAX_RUN:
        kinds = _UNSPACED.sub(lambda run: "z" * len(run[0]), kinds)
    may_be_broken = "-" in kinds and ("\n" in kinds or "\r" in kinds)
    may_have_traces = may_be_broken or _HIDDEN in kinds or "\x1b" in kinds
    if may_have_traces and (skipped := list(traces(text))):
        words, spans = _cut_around(text, kinds, skipped)
    else:
        words, spans = _cut(text, kinds)
    if abbreviations:
        _join_abbreviations(text, words, spans, abbreviations)
    return words, spans


def _cut_garbled(text: str, abbreviations: frozenset[str]) -> tuple[list[str], list[Span]]:
    """Cut the text as it was meant. The words keep the user's own characters."""
    places = origins(text)
    spans = [(places[start], places[end]) for start, end in _tokenise(ungarbled(text), abbreviations)[1]]
    return ["".join(text[start:end].split()) for start, end in spans], spans


def _cut(text: str, kinds: str) -> tuple[list[str], list[Span]]:
    if "`" in kinds:
        kinds = _GRAVE_APOSTROPHE.sub("'", kinds)
    if "_" in kinds:
        kinds = _UNDERSCORED.sub(lambda emphasised: emphasised[0].replace("_", "*"), kinds)
    gaps_and_words = _TOKEN.split(kinds)
    edges = accumulate(map(len, gaps_and_words))
    words, spans = gaps_and_words[1::2], list(zip(edges, edges, strict=False))
    if not TRIGGERS.isdisjoint(words) and (moved := recut(kinds, words, spans)) is not spans:
        return [text[start:end] for start, end in moved], moved
    return words if kinds is text else [text[start:end] for start, end in spans], spans


def _cut_around(text: str, kinds: str, skipped: list[Span]) -> tuple[list[str], list[Span]]:
    """Cut the text as if the skipped stretches were not there, and lead the spans back to it."""
    gone = {place for start, end in skipped for place in range(start, end)}
    kept = [place for place in range(len(text)) if place not in gone]
    mended, spans = _cut(*("".join(whole[place] for place in kept) for whole in (text, kinds)))
    spans = [(kept[start], kept[end - 1] + 1) for start, end in spans]
    written = (text[start:end] for start, end in spans)
    return [own if len(own.split()) == 1 else word for own, word in zip(written, mended, strict=True)], spans


def _join_abbreviations(
    text: str, words: list[str], spans: list[Span], abbreviations: frozenset[str]
) -> None:
    first_words = {start: index for index, (start, _) in enumerate(spans)}
    for last in reversed([index for index, word in enumerate(words) if word == "." and index]):
        if last >= len(words) or words[last] != "." or spans[last - 1][1] != (stop := spans[last][0]):
            continue
        written = text[max(0, stop - MAX_LENGTH) : stop].split()[-1].lstrip(OPENERS)
        if written in abbreviations and (first := first_words.get(stop - len(written))) is not None:
            words[first : last + 1], spans[first : last + 1] = [written + "."], [(spans[first][0], stop + 1)]


def _stand_in(text: str) -> str:
    text = text.replace("’", "'").replace("“", '"').replace("”", '"')  # often all that there is to do
    return text if text.isascii() else _BEYOND_ASCII.sub(lambda run: "".join(map(_kind, run[0])), text)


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
