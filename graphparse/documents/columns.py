"""Which column of a table holds the text and which the id, by their names and their first values."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from graphparse.errors import InputError, shown

SAMPLE = 50  # records that are looked at where the names do not settle it

_TEXT_NAME = re.compile(
    r"(?:.* )?(?:text|body|content|sentence|paragraph|passage)s?"
    r"|(?:abstract|article|comment|description|document|feedback|message|note|post|review|story|summary"
    r"|transcript|tweet|utterance)s?"
)
_ID_NAME = re.compile(r"(?:(.*) )?(?:id|uuid|guid)")
_OF_A_RECORD = re.compile(r"doc|record|row|item")
_PROSE = re.compile(r"(?<!\S)[a-z]{2,}(?!\S)|[^\W\d][.!?。]\W*\Z")
_LISTED = 30

Record = Mapping[str, Any]


class NoTextError(InputError):
    """A table has no column of text, so in a folder it is some other data."""


class Columns(NamedTuple):
    text: str
    id: str | None


def folded(name: str) -> str:
    """One spelling for reviewText, Review_Text and "review text "."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", name))
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


def names_text(name: str, wanted: str | None = None) -> bool:
    return (wanted is not None and folded(name) == folded(wanted)) or bool(_TEXT_NAME.fullmatch(folded(name)))


def names_id(name: str) -> bool:
    return bool(_ID_NAME.fullmatch(folded(name)))


def choose(names: Sequence[str], wanted: str | None, sample: Callable[[], Iterable[Record]]) -> Columns:
    """The sample is asked for only if no column is wanted or called "text", so that a pipe need not wait."""
    text = _called(wanted or "text", names)
    if text is None and wanted is not None:
        if not (wanted.isdecimal() and len(wanted) < 6 and 0 < int(wanted) <= len(names)):
            raise NoTextError(f"there is no column {shown(wanted)}; the columns are {_listed(names)}")
        text = names[int(wanted) - 1]
    if text is None:
        text = _by_values(names, list(sample()))
    return Columns(text, _id([name for name in names if name != text], text))


def _called(wanted: str, names: Sequence[str]) -> str | None:
    alike = [name for name in names if name == wanted] or [n for n in names if folded(n) == folded(wanted)]
    return alike[0] if len(alike) == 1 else None


def _by_values(names: Sequence[str], records: list[Record]) -> str:
    likely = []
    for name in names:
        values = [value for record in records if isinstance(value := record.get(name), str) and value.strip()]
        prose = sum(len(value.split(None, 2)) > 2 and _PROSE.search(value) is not None for value in values)
        has_words = any(" " in value.strip() for value in values)
        if 2 * prose >= max(len(values), 1) or (names_text(name) and has_words):
            likely.append(name)
    likely = likely or [name for name in names if names_text(name) or len(names) == 1]
    if len(likely) == 1:
        return likely[0]
    doubt = f"the text may be in {_listed(likely, ' or ')}" if likely else "no column seems to hold text"
    raise (InputError if likely else NoTextError)(
        f"{doubt}; name one with --column; the columns are {_listed(names)}"
    )


def _id(names: Sequence[str], text: str) -> str | None:
    """A column called id, or one like review_id. Not user_id, which many records may share."""
    if exact := _called("id", names):
        return exact
    found = []
    for name in names:
        if match := _ID_NAME.fullmatch(folded(name)):
            kind = match[1] or "record"
            if _OF_A_RECORD.fullmatch(kind) or _TEXT_NAME.fullmatch(kind) or kind in folded(text).split():
                found.append(name)
    return found[0] if len(found) == 1 else None


def _listed(names: Sequence[str], between: str = ", ") -> str:
    rest = f" and {len(names) - _LISTED} more" if len(names) > _LISTED else ""
    return between.join(map(shown, names[:_LISTED])) + rest
