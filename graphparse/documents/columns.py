"""Which column of a table holds the text and which the id, by their names and their first values."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from graphparse.errors import InputError, shown
from graphparse.files.source import NoTextError

_TEXT_NAME = re.compile(
    r"(?:.* )?(?:text|body|content|sentence|paragraph|passage)s?"
    r"|(?:abstract|article|comment|description|document|feedback|message|note|post|remark|review|story"
    r"|summary|transcript|tweet|utterance)s?"
)
_ID_NAME = re.compile(r"(?:(.*) )?(?:id|uuid|guid)")
_OF_A_RECORD = re.compile(r"doc|record|row|item")
_PHRASE = re.compile(r"(?<!\S)[a-z]{2,}(?!\S)|[^\W\d][.!?。]\W*\Z")
_SENTENCE = re.compile(r" [a-z]+[.!?]\W*\Z")
_LISTED = 30

Record = Mapping[str, Any]


@lru_cache(1024)
def folded(name: str) -> str:
    """One spelling for reviewText, Review_Text and "review text "."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name))
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


def names_text(name: str, wanted: str | None = None) -> bool:
    return folded(name) == folded(wanted) if wanted else bool(_TEXT_NAME.fullmatch(folded(name)))


def names_id(name: str) -> bool:
    return bool(_ID_NAME.fullmatch(folded(name)))


def text_keys(record: Record, wanted: str | None = None) -> list[str]:
    return [key for key, value in record.items() if isinstance(value, str) and names_text(str(key), wanted)]


def text_column(names: Sequence[str], wanted: str | None, sample: Callable[[], Iterable[Record]]) -> str:
    """The sample is asked for only if no column is wanted or called "text", so that a pipe need not wait."""
    if name := _called(wanted or "text", names):
        return name
    columns = f"the columns are {_listed(names, ', ')}"
    if wanted is not None:
        if wanted.isdecimal() and len(wanted) < 6 and 0 < int(wanted) <= len(names):
            return names[int(wanted) - 1]
        raise NoTextError(f"there is no column {shown(wanted)}; {columns}")
    records = list(sample())
    texts = {name: [text for row in records for text in _strings(row.get(name))] for name in names}
    likely = [name for name in names if _may_be_text(name, [text for text in texts[name] if text.strip()])]
    likely = likely or [name for name in names if texts[name] and (names_text(name) or len(names) == 1)]
    if not likely:
        raise NoTextError(f"no column seems to hold text; name one with --column; {columns}")
    if len(likely) > 1:
        raise InputError(f"the text may be in {_listed(likely, ' or ')}; name one with --column; {columns}")
    return likely[0]


def _strings(value: Any) -> list[str]:
    """A text, or those of a list of paragraphs or of messages."""
    values = value if isinstance(value, list) else [value]
    inner = [each[key] for each in values if isinstance(each, dict) for key in text_keys(each)]
    return [each for each in values if isinstance(each, str)] + inner


def _called(wanted: str, names: Sequence[str]) -> str | None:
    alike = [name for name in names if name == wanted] or [n for n in names if folded(n) == folded(wanted)]
    return alike[0] if len(alike) == 1 else None


def _may_be_text(name: str, values: list[str]) -> bool:
    """Whether a column has words under a likely name or a question, has a sentence, or is mostly phrases."""
    if (names_text(name) or name.endswith("?")) and any(" " in value.strip() for value in values):
        return True
    phrases = [value for value in values if len(value.split(None, 2)) > 2 and _PHRASE.search(value)]
    return any(map(_SENTENCE.search, values)) or 2 * len(phrases) >= max(len(values), 1)


def id_column(names: Sequence[str], text: str) -> str | None:
    """A column called id, or one like review_id. Not user_id, which many records may share."""
    found = []
    for name in names:
        if name != text and (match := _ID_NAME.fullmatch(folded(name))):
            kind = match[1] or "record"
            if _OF_A_RECORD.fullmatch(kind) or _TEXT_NAME.fullmatch(kind) or kind in folded(text).split():
                found.append(name)
    return found[0] if len(found) == 1 else _called("id", found)


def _listed(names: Sequence[str], between: str) -> str:
    rest = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return between.join(map(shown, names[:_LISTED])) + rest
