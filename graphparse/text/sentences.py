"""Running text to sentences, as a stream."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from graphparse.graph import Graph
from graphparse.text.abbreviations import own_forms
from graphparse.text.boundaries import CANDIDATE, GOES_ON, sentence_end
from graphparse.text.tokeniser import tokenise
from graphparse.text.typesetting import INVISIBLE

# Text that runs on past either limit with no sentence end is cut there.
MAX_WORDS = 1_000
MAX_CHARACTERS = 20_000

_LONGEST_WORD = 200  # characters; a forced cut falls at the last space before the limit
_ENDS = re.compile(r"[.!?]\W*\Z")
_BLANK = "".join(filter(str.isspace, map(chr, range(0x3001)))) + INVISIBLE
_UP_TO_LAST_SPACE = re.compile(r".*\s", re.DOTALL)


def split_sentences(chunks: Iterable[str], abbreviations: Iterable[str] = ()) -> Iterator[Graph]:
    """Split and tokenise a document, given whole or in parts such as its lines with their line ends.

    A blank line always ends a sentence. A single line break is a space, unless it ends a heading or an item
    of a list. A line that ends in a clear sentence end is answered before the next is read. How the document
    is divided into chunks makes no difference to the result. `abbreviations` adds to the built-in ones.

    >>> [(s.offset, s.text) for s in split_sentences("Dr. Li left. We stayed.")]
    [(0, 'Dr. Li left.'), (13, 'We stayed.')]
    """
    own = own_forms(abbreviations)
    for offset, passage in passages([chunks] if isinstance(chunks, str) else chunks, own):
        yield from tokenised(offset, passage, own)


def tokenised(offset: int, passage: str, abbreviations: frozenset[str] = frozenset()) -> Iterator[Graph]:
    """The sentence in a passage: none if that is blank, and several if it is too long."""
    text = passage.strip(_BLANK)
    if not text:
        return
    offset += passage.index(text[0])
    words, spans = tokenise(text, abbreviations)
    if not words:  # there were only colour codes
        return
    if len(words) <= MAX_WORDS:
        yield Graph(words, text=text, spans=spans, offset=offset)
        return
    for first in range(0, len(words), MAX_WORDS):
        piece = slice(first, first + MAX_WORDS)
        origin = spans[first][0]
        moved = [(start - origin, end - origin) for start, end in spans[piece]]
        piece_text = text[origin : origin + moved[-1][1]]
        yield Graph(words[piece], text=piece_text, spans=moved, offset=offset + origin)


def is_cut_short(sentence: Graph, *, after_cut: bool = False) -> bool:
    """Whether a limit ended it, and not its writer. `after_cut` says the same of the sentence before."""
    is_full = len(sentence.words) >= MAX_WORDS or len(sentence.text or "") >= MAX_CHARACTERS - _LONGEST_WORD
    return (is_full or after_cut) and not _ENDS.search((sentence.text or "")[-5:])


def passages(chunks: Iterable[str], abbreviations: frozenset[str] = frozenset()) -> Iterator[tuple[int, str]]:
    """The stretches between sentence ends, each with its offset."""
    pending, offset, searched = "", 0, 0
    for chunk in chain(chunks, ["\n\n"]):
        pending += chunk
        start = 0
        for candidate in CANDIDATE.finditer(pending, searched):
            while candidate.end() - start > MAX_CHARACTERS:
                cut = _forced_cut(pending, start)
                yield offset + start, pending[start:cut]
                start = cut
            end = sentence_end(candidate, start, abbreviations)
            if end is None and len(pending) - candidate.start() < MAX_CHARACTERS:
                searched = candidate.start()
                break
            if end != GOES_ON:
                end = candidate.end() if end is None else end
                yield offset + start, pending[start:end]
                start = end
        else:
            while len(pending) - start > MAX_CHARACTERS:
                cut = _forced_cut(pending, start)
                yield offset + start, pending[start:cut]
                start = cut
            searched = start + len(pending[start:].rstrip(_BLANK))  # the rest may yet become a blank line
        pending, offset, searched = pending[start:], offset + start, max(0, searched - start)


def _forced_cut(text: str, start: int) -> int:
    spaced = _UP_TO_LAST_SPACE.match(text, start, start + MAX_CHARACTERS)
    return spaced.end() if spaced else start + MAX_CHARACTERS
