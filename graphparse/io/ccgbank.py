"""AUTO and PARG files read as a pair: one has the words and derivations, the other the arcs."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, Generic, TypeVar

from graphparse.ccg.dependencies import derive
from graphparse.errors import InputError
from graphparse.files.source import Source
from graphparse.formats.ccg import auto, parg
from graphparse.formats.ccg.outcomes import Outcome, failure, with_rivals
from graphparse.formats.checks import each
from graphparse.graph import Graph
from graphparse.io.folders import companion

Record = TypeVar("Record", auto.Block, parg.Block)


class _Companion(Generic[Record]):
    """The other file's sentences by id, if there is one. It holds in memory only those out of order."""

    def __init__(self, path: Path | None, encoding: str | None, scan: Callable[[Source], Iterator[Record]]):
        self._scan: Any = lambda: scan(Source(path, encoding)) if path else iter(())
        self._records: Iterator[Record] = self._scan()
        self._passed: dict[str, deque[Record]] = {}
        self._ids: set[str | None] | None = None  # listed at the first mismatch

    def take(self, name: str | None) -> Record | None:
        """Where either file has no ids, sentences pair up by position."""
        if name in self._passed:
            found = self._passed[name].popleft()
            if not self._passed[name]:
                del self._passed[name]
            return found
        while self._ids is None or name is None or name in self._ids:
            record = next(self._records, None)
            if record is None or name is None or record.id is None or record.id == name:
                return record
            self._passed.setdefault(record.id, deque()).append(record)
            if self._ids is None:
                self._ids = {other.id for other in self._scan()}
        return None

    def unclaimed(self) -> list[Record]:
        return [record for records in self._passed.values() for record in records]


def read_auto(source: Source) -> Iterator[Graph | InputError]:
    path = None if source.derive else companion(source.path, "parg")
    blocks, previous = _Companion(path, source.encoding, parg.blocks), None

    def outcome(entry: auto.Block) -> Outcome:
        nonlocal previous
        if entry.has_failed:
            return Outcome(failure(entry.id, source))
        try:
            graph = auto.parse(entry)
        except InputError:
            blocks.take(entry.id)  # so that the next sentence does not get it
            raise
        is_rival = entry.id is not None and (entry.id, graph.words) == previous  # only the best has a block
        previous = entry.id, graph.words
        if not graph.words:
            source.notices["with an ID line but no derivation: read as empty"] += 1
        elif not is_rival and (block := blocks.take(entry.id)):
            try:
                parg.parse(block, graph)
            except InputError as error:
                raise InputError(error.cause, path, error.line) from None
        else:
            if path and not is_rival:
                source.notices["missing from the PARG file: arcs derived from the derivation"] += 1
            graph.arcs = derive(graph)
        is_complete = source.is_live and entry.is_the_only_parse  # so a pipe need not wait for the next line
        return Outcome(graph, None if is_complete else entry.id, entry.score)

    yield from with_rivals(each(source, ((entry.line, entry) for entry in auto.entries(source)), outcome))
    yield from (InputError(b.fault, path, b.line) for b in blocks.unclaimed() if b.fault)


def read_parg(source: Source) -> Iterator[Graph | InputError]:
    """An AUTO file of the same name supplies the rest of each sentence, where the two agree."""
    entries = _Companion(companion(source.path, "auto"), source.encoding, auto.entries)

    def parse(block: parg.Block) -> Graph:
        entry = entries.take(block.id)
        if entry and entry.text:
            with suppress(InputError):
                return parg.parse(block, auto.parse(entry))
        return parg.parse(block)

    return each(source, ((block.line, block) for block in parg.blocks(source)), parse)
