"""Which sentences must reach one worker together, since the rows of one depend on another."""

from collections.abc import Iterable, Iterator
from typing import Any

from graphparse.graph import Graph
from graphparse.io.reading import Entry
from graphparse.models.batching import QUIET
from graphparse.text.quotations import MAX_SENTENCES, opens_with_quotation, quoted
from graphparse.text.sentences import MAX_WORDS

MAX_RUN = 2_000  # sentences, so that memory stays flat whatever the text
_UNMARKED_ITEMS = 40  # sentences after a colon that are kept with it, though they do not look like items


class _Run:
    """Neighbouring sentences of one document, and what the last of them leaves unfinished."""

    def __init__(self) -> None:
        self.entries: list[Entry] = []
        self.quoted = 0  # sentences since a quotation opened, or 0 if none is open
        self.listed = 0  # further sentences that may be items of a list
        self.is_cut = False  # whether the last sentence lacks its end

    def takes(self, entry: Entry, text: str) -> bool:
        last = self.entries[-1]
        if (last.source, last.document) != (entry.source, entry.document) or len(self.entries) >= MAX_RUN:
            return False
        return bool(self.quoted or self.listed or opens_with_quotation(text) or not text[:1].isupper())

    def add(self, entry: Entry, text: str) -> None:
        self.entries.append(entry)
        runs_on = quoted(text, continues=self.quoted > 0).runs_on
        self.quoted = self.quoted + 1 if runs_on and self.quoted < MAX_SENTENCES else 0
        self.is_cut = text.endswith((":", ";")) or (len(text) > MAX_WORDS and text[-1] not in ".!?")
        is_item = self.listed and not (text[:1].isupper() and text.endswith("."))
        self.listed = _UNMARKED_ITEMS if self.is_cut or is_item else max(self.listed - 1, 0)


def runs(entries: Iterable[Any]) -> Iterator[Any]:
    """Gather entries into lists that no batch may part. QUIET passes through.

    When the source goes quiet, all that it gave is let go, unless it stopped within a quotation or a list.
    If it fails, the entries before the failure are yielded first.
    """
    run = _Run()
    try:
        for entry in entries:
            if entry is QUIET:
                if run.entries and not (run.quoted or run.is_cut):
                    yield run.entries
                    run = _Run()
                yield QUIET
                continue
            text = _sentence(entry)
            if run.entries and (text is None or not run.takes(entry, text)):
                yield run.entries
                run = _Run()
            if text is None:
                yield [entry]
            else:
                run.add(entry, text)
    except Exception:
        if run.entries:
            yield run.entries
        raise
    if run.entries:
        yield run.entries


def _sentence(entry: Entry) -> str | None:
    """The entry's text, if it is one sentence of a longer document."""
    content = entry.content
    if isinstance(content, Graph):
        return None if content.offset is None else content.text
    return content.text.strip() if content.form == "passage" else None
