"""Where a sentence may end, and whether it does."""

import re

from graphparse.text.abbreviations import LEADING, NUMBERING, SENTENCE_OPENERS, TRAILING
from graphparse.text.lines import BULLETS, ends_line
from graphparse.text.normalise import SUPERSCRIPTS
from graphparse.text.tokeniser import NEXT_SENTENCE, OPENERS
from graphparse.text.typesetting import COLOUR, INVISIBLE

GOES_ON = -1

_UNSPACED_STOPS = "。！？"
_STOPS = f".!?…।؟۔{_UNSPACED_STOPS}"
_CLOSERS = r"\"'”’»›)\]}」』）*_"
_CONTEXT = 40  # characters that a decision may read on either side
_BLANK_LINE = rf"(?:(?<=\n)|(?<=\r)(?!\n))(?:[^\S\r\n]|[{INVISIBLE}])*+[\r\n]|(?<=[\f\u2029])"
_BREAK = re.compile(rf"[\r\n\f\u2029](?:{_BLANK_LINE})")
# Opening with one set of characters lets the engine skip quickly to the next of them.
CANDIDATE = re.compile(
    rf"""[{_STOPS}\r\n\f\u2029] (?:
        (?<=[{_STOPS}])
        (?! (?<=\.) [^\W_â{SUPERSCRIPTS}] (?<![a-z\d)”]{{2}}\.[A-Z]) (?<![a-z]{{3}}\.\d) )
        (?:\ \.(?!\w)){{0,3}} [{_STOPS}]{{0,{_CONTEXT}}}+
        (?P<closers> (?:
            [{_CLOSERS}] | [“‘«‹](?!\w) | [\ \xa0\u202f][»›”)"](?![\w.])
            | â€[\x9d™]                                                # a garbled quotation mark
        ){{0,{_CONTEXT}}}+ )
        (?P<notes> (?:
              \ ?\[ (?: \d[-–,;\d\ ]{{0,28}}+ | [a-z] | note\ \d{{1,3}} | [a-z]{{3,15}}\ needed ) \]
            | [-–,]?[{SUPERSCRIPTS}]{{1,3}}+ | [†‡]
            | (?<=[a-z]{{3}}\.) \d{{1,3}}+ (?:[-–,]\d{{1,3}}+){{0,8}}+
            | \ [:;=]-?[()DP] (?!\S)                                   # an emoticon
            | {COLOUR}
        ){{0,{_CONTEXT}}}+ )
        (?= (?P<gap>[\s{INVISIBLE}]*+) (?P<following>[^\r\n]{{0,{_CONTEXT}}}+) )
      | {_BLANK_LINE}
      | (?<=\n) (?= (?P<indent>[\ \t]{{0,{_CONTEXT}}}+) [{BULLETS}A-Z\d] )
    )""",
    re.VERBOSE,
)
_DOTTED = re.compile(r"[^\W\d]\.[^\W\d]\Z")
_LIST_NUMBER = re.compile(r"\s*+\d{1,2}(?:\.\d{1,2}){0,3}")
_FIRST_WORD = re.compile(r"\w++(?![.-])|Mr|Ms|Dr")
_ATTRIBUTION = re.compile(r"(?:[A-Z][\w.]*+ ){1,2}(?:said|asked|cried|shouted|replied|exclaimed)[.,]")
_NEXT_SENTENCE = re.compile(rf"{NEXT_SENTENCE}(?!=| (?:class|exception|instance|module|object)(?:e?s)?\b)")


def sentence_end(candidate: re.Match[str], start: int, abbreviations: frozenset[str]) -> int | None:
    """Where the sentence that began at `start` ends, or `GOES_ON`, or None until more text is known."""
    closers, _, gap, _, indent = candidate.groups()
    if gap is None:
        verdict = indent is None or ends_line(
            candidate.string, start, candidate.end(), candidate.end("indent")
        )
    elif gap != " " and _BREAK.search(gap):
        verdict = True
    else:
        opens = (
            closers[1:2] == '"'
            and closers[0].isspace()
            and not candidate.string.count('"', start, candidate.start()) % 2
        )
        verdict = _ends_at_stop(candidate, start, abbreviations)
        if verdict and opens:  # a spaced quote that closes nothing opens the next sentence
            return candidate.start("closers")
    return candidate.end() if verdict else None if verdict is None else GOES_ON


def _ends_at_stop(candidate: re.Match[str], start: int, abbreviations: frozenset[str]) -> bool | None:
    closers, notes, gap, following, _ = candidate.groups()
    text, place = candidate.string, candidate.start()
    stop = text[place : candidate.start(1)]
    before = text[max(start, place - _CONTEXT) : place]
    word = before.rsplit(None, 1)[-1].lstrip(OPENERS) if before[-1:].strip() else ""
    is_first_word = place - start <= _CONTEXT and before.lstrip().lstrip(OPENERS) == word

    # An ellipsis may be a pause, and a quoted question may go on: "Why?" she asked.
    if stop == ".":
        clear = not (word in abbreviations or _may_abbreviate(word, is_first_word))
    else:
        clear = not (stop[-1] in ".…" or closers)
    if clear and ("\n" in gap or "\r" in gap):
        return True
    if candidate.end(4) == len(text):
        return None
    if gap != " " and not gap.strip(INVISIBLE):
        lacks_space = (
            clear and not notes and not closers.strip(")”") and _lacks_space(word, text, candidate.end(3))
        )
        return lacks_space or stop[-1] in _UNSPACED_STOPS
    if following[0] in ",;&" or (following[0] in "?!" and stop[-1] in "?!"):
        return False
    following = following.lstrip(OPENERS)
    if stop == ".":
        if notes[:1].isdigit():
            return clear and word not in NUMBERING and following[:1].isupper()
        if clear and is_first_word and _LIST_NUMBER.fullmatch(word.lstrip("*")):
            return False
        if word in NUMBERING:
            return not following[:1].isdigit()
        if not clear:
            return _follows_abbreviation(word, closers, following)
    if following[:1].islower():
        # As in "Yahoo! for mail" and "the Purch. office", where the writer is known to use capitals.
        is_name = (
            word.istitle()
            and not is_first_word
            and (stop == "!" or _is_unlisted(word, text[start:place], following))
        )
        is_inset = closers and not text[start:place].islower()  # as in: "Stop." was all he said
        return clear and not is_name and not is_inset
    return not (closers and stop != "." and _ATTRIBUTION.match(following))


def _may_abbreviate(word: str, is_first_word: bool) -> bool:
    if len(word) == 1:
        return word.isalpha() and (word not in "Ii" or is_first_word)
    if word in NUMBERING:
        return word.istitle() and not is_first_word
    return word in LEADING or word in TRAILING or ("." in word and _DOTTED.search(word) is not None)


def _is_unlisted(word: str, sentence: str, following: str) -> bool:
    first = following.partition(" ")[0].partition("'")[0]
    is_subject = first in ("i", "he", "she", "it", "we", "you", "they", "there", "this")
    return (
        len(word) <= 6
        and sentence.lstrip().lstrip(OPENERS)[:1].isupper()
        and first.isalpha()
        and not is_subject
    )


def _follows_abbreviation(word: str, closers: str, following: str) -> bool:
    """Whether a new sentence starts with `following`, though the full stop before it is `word`'s."""
    if word in LEADING:
        return False
    if closers.strip(")]"):
        return following[:1].isupper()
    first = _FIRST_WORD.match(following)
    return first is not None and first[0] in SENTENCE_OPENERS


def _lacks_space(word: str, text: str, place: int) -> bool:
    """Whether a sentence starts at `place`, right after the stop of `word`. In "queue.Queue" none does."""
    first = _NEXT_SENTENCE.match(text, place, place + _CONTEXT)
    is_plain = len(word) > 1 and word.rstrip(")”").replace("-", "").isalnum() and not word.isupper()
    return (
        is_plain
        and first is not None
        and (first[0] in SENTENCE_OPENERS or first[0].lower() not in word or len(first[0]) < 4)
    )
