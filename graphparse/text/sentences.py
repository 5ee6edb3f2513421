"""Running text to sentences, as a stream."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from graphparse.graph import Graph
from graphparse.text.abbreviations import LEADING, NUMBERING, SENTENCE_OPENERS, TRAILING
from graphparse.text.tokeniser import tokenise

# Text that runs on past either limit with no sentence end is cut there.
MAX_WORDS = 1_000
MAX_CHARACTERS = 20_000

_UNSPACED_STOPS = "。！？"
_STOPS = f".!?…।؟۔{_UNSPACED_STOPS}"
_OPENERS = "\"'`“‘«([{"
_CLOSERS = r"\"'”’»)\]}」』）*_"
_CONTEXT = 40  # characters that a decision may read on either side
_BLANK_LINE = r"(?:(?<=\n)|(?<=\r)(?!\n))[^\S\r\n]*+[\r\n]|(?<=[\f\u2029])"
_BREAK = re.compile(rf"[\r\n\f\u2029](?:{_BLANK_LINE})")
# Opening with one set of characters lets the engine skip quickly to the next of them.
_CANDIDATE = re.compile(
    rf"""[{_STOPS}\r\n\f\u2029] (?:
        (?<=[{_STOPS}]) (?!(?<=\.)[^\W_]) (?:\ \.(?!\w)){{0,3}} [{_STOPS}]{{0,{_CONTEXT}}}+
        (?P<closers>[{_CLOSERS}]{{0,{_CONTEXT}}}+)
        (?= (?P<gap>\s*+) (?P<following>[^\r\n]{{0,{_CONTEXT}}}+) )
      | {_BLANK_LINE}
    )""",
    re.VERBOSE,
)
_DOTTED = re.compile(r"[^\W\d]\.[^\W\d]\Z")
_LIST_NUMBER = re.compile(r"\s*+\d{1,2}(?:\.\d{1,2}){0,3}")
_FIRST_WORD = re.compile(r"\w++(?![.-])|Mr|Ms|Dr")
_ATTRIBUTION = re.compile(r"(?:[A-Z][\w.]*+ ){1,2}(?:said|asked|cried|shouted|replied|exclaimed)[.,]")
_UP_TO_LAST_SPACE = re.compile(r".*\s", re.DOTALL)


def split_sentences(chunks: Iterable[str]) -> Iterator[Graph]:
    """Split and tokenise a document, given whole or in parts such as its lines with their line ends.

    A single line break is a space, and a blank line always ends a sentence. A line that ends in a
    clear sentence end is answered before the next is read. How the document is divided into chunks
    makes no difference to the result.

    >>> [(s.offset, s.text) for s in split_sentences("Dr. Li left. We stayed.")]
    [(0, 'Dr. Li left.'), (13, 'We stayed.')]
    """
    for offset, passage in passages([chunks] if isinstance(chunks, str) else chunks):
        yield from tokenised(offset, passage)


def tokenised(offset: int, passage: str) -> Iterator[Graph]:
    """The sentence in a passage: none if that is blank, and several if it is too long."""
    text = passage.strip()
    if not text:
        return
    offset += passage.index(text[0])
    words, spans = tokenise(text)
    if len(words) <= MAX_WORDS:
        yield Graph(words, text=text, spans=spans, offset=offset)
        return
    for first in range(0, len(words), MAX_WORDS):
        piece = slice(first, first + MAX_WORDS)
        origin = spans[first][0]
        moved = [(start - origin, end - origin) for start, end in spans[piece]]
        piece_text = text[origin : origin + moved[-1][1]]
        yield Graph(words[piece], text=piece_text, spans=moved, offset=offset + origin)


def passages(chunks: Iterable[str]) -> Iterator[tuple[int, str]]:
    """The stretches between sentence ends, each with its offset."""
    pending, offset, searched = "", 0, 0
    for chunk in chain(chunks, ["\n\n"]):
        pending += chunk
        start = 0
        for candidate in _CANDIDATE.finditer(pending, searched):
            while candidate.end() - start > MAX_CHARACTERS:
                cut = _forced_cut(pending, start)
                yield offset + start, pending[start:cut]
                start = cut
            verdict = _ends_sentence(candidate, start)
            if verdict is None and len(pending) - candidate.start() < MAX_CHARACTERS:
                searched = candidate.start()
                break
            if verdict is not False:
                yield offset + start, pending[start : candidate.end()]
                start = candidate.end()
        else:
            while len(pending) - start > MAX_CHARACTERS:
                cut = _forced_cut(pending, start)
                yield offset + start, pending[start:cut]
                start = cut
            searched = start + len(pending[start:].rstrip())  # white space may yet become a blank line
        pending, offset, searched = pending[start:], offset + start, max(0, searched - start)


def _forced_cut(text: str, start: int) -> int:
    spaced = _UP_TO_LAST_SPACE.match(text, start, start + MAX_CHARACTERS)
    return spaced.end() if spaced else start + MAX_CHARACTERS


def _ends_sentence(candidate: re.Match[str], start: int) -> bool | None:
    """Whether the sentence that began at `start` ends here, or None until more text is known."""
    closers, gap, following = candidate.groups()
    if gap is None or (gap != " " and _BREAK.search(gap)):
        return True
    text, place = candidate.string, candidate.start()
    stop = text[place : candidate.start(1)]
    before = text[max(start, place - _CONTEXT) : place]
    word = before.rsplit(None, 1)[-1].lstrip(_OPENERS) if before[-1:].strip() else ""
    is_first_word = place - start <= _CONTEXT and before.lstrip().lstrip(_OPENERS) == word

    # An ellipsis may be a pause, and a quoted question may go on: "Why?" she asked.
    clear = not (_may_abbreviate(word, is_first_word) if stop == "." else stop[-1] in ".…" or closers)
    if clear and ("\n" in gap or "\r" in gap):
        return True
    if candidate.end(3) == len(text):
        return None
    if not gap:
        return stop[-1] in _UNSPACED_STOPS
    if following[0] in ",;":
        return False
    following = following.lstrip(_OPENERS)
    if stop == ".":
        if clear and is_first_word and _LIST_NUMBER.fullmatch(word):
            return False
        if word in NUMBERING:
            return not following[:1].isdigit()
        if not clear:
            return _follows_abbreviation(word, closers, following)
    if following[:1].islower():
        is_name = stop == "!" and word.istitle() and not is_first_word  # as in Yahoo!
        is_inset = closers and not text[start:place].islower()  # as in: "Stop." was all he said
        return clear and not is_name and not is_inset
    return not (closers and stop != "." and _ATTRIBUTION.match(following))


def _may_abbreviate(word: str, is_first_word: bool) -> bool:
    if len(word) == 1:
        return word.isalpha() and (word not in "Ii" or is_first_word)
    if word in NUMBERING:
        return word.istitle() and not is_first_word
    return word in LEADING or word in TRAILING or ("." in word and _DOTTED.search(word) is not None)


def _follows_abbreviation(word: str, closers: str, following: str) -> bool:
    """Whether a new sentence starts with `following`, though the full stop before it is `word`'s."""
    if word in LEADING:
        return False
    if closers.strip(")]"):
        return following[:1].isupper()
    first = _FIRST_WORD.match(following)
    return first is not None and first[0] in SENTENCE_OPENERS
