"""AUTO and PARG files read as a pair: one has the words and derivations, the other the arcs."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Generic, TypeVar

from graphparse.errors import InputError
from graphparse.files.source import Source
from graphparse.formats.ccg import auto, parg
from graphparse.formats.ccg.outcomes import Outcome, failure, with_rivals
from graphparse.formats.checks import each
from graphparse.graph import Graph
from graphparse.io.folders import companion
from graphparse.io.reading import with_derived_arcs

Record = TypeVar("Record", auto.Block, parg.Block)


class _Companion(Generic[Record]):
    """The other file's sentences by id. It holds in memory only those that come out of order."""

    def __init__(self, path: Path, encoding: str | None, scan: Callable[[Source], Iterator[Record]]):
        self.path = path
        self._scan: Callable[[], Iterator[Record]] = lambda: scan(Source(path, encoding))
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


def _companion(
    source: Source, kind: str, scan: Callable[[Source], Iterator[Record]]
) -> _Companion[Record] | None:
    path = source.path and companion(source.path, kind)
    return _Companion(path, source.encoding, scan) if path else None


def read_auto(source: Source) -> Iterator[Graph | InputError]:
    blocks = None if source.derive else _companion(source, "parg", parg.blocks)
    yield from with_rivals(_outcomes(source, blocks))
    if blocks:
        yield from (InputError(b.fault, blocks.path, b.line) for b in blocks.unclaimed() if b.fault)


def _outcomes(source: Source, blocks: _Companion[parg.Block] | None) -> Iterator[Outcome | InputError]:
    """Only the first of a sentence's n best has a block."""
    previous = None
    for entry in auto.entries(source):
        if entry.has_failed:
            yield Outcome(failure(entry.id, source))
            continue
        (graph,) = each(source, [(entry.line, entry)], auto.parse)
        sentence = None if isinstance(graph, InputError) or entry.id is None else (entry.id, graph.words)
        listed = None if sentence and sentence == previous else blocks
        yield _outcome(entry, graph, source, listed)
        previous = sentence


def _outcome(
    entry: auto.Block, graph: Graph | InputError, source: Source, blocks: _Companion[parg.Block] | None
) -> Outcome | InputError:
    block = blocks.take(entry.id) if blocks and entry.text else None
    if isinstance(graph, InputError):
        return graph
    if not graph.words:
        source.notices["with an ID line but no derivation: read as empty"] += 1
    elif blocks and block:
        graph = _with_listed_arcs(graph, block, blocks.path)
    else:
        if blocks:
            source.notices["missing from the PARG file: arcs derived from the derivation"] += 1
        graph = with_derived_arcs(graph, source, entry.line)
    if isinstance(graph, InputError):
        return graph
    is_complete = source.is_live and entry.is_the_only_parse  # so a pipe need not wait for the next line
    return Outcome(graph, None if is_complete else entry.id, entry.score)


def _with_listed_arcs(graph: Graph, block: parg.Block, path: Path) -> Graph | InputError:
    try:
        graph.arcs = parg.arcs_for(block, graph)
    except InputError as error:
        return InputError(error.cause, path, error.line)
    return graph


def read_parg(source: Source) -> Iterator[Graph | InputError]:
    """An AUTO file of the same name supplies the rest of each sentence, where the two agree."""
    entries = _companion(source, "auto", auto.entries)

    def parse(block: parg.Block) -> Graph:
        entry = entries.take(block.id) if entries else None
        if entry and entry.text:
            with suppress(InputError):
                graph = auto.parse(entry)
                graph.arcs = parg.arcs_for(block, graph)
                return graph
        return parg.parse(block)

    return each(source, ((block.line, block) for block in parg.blocks(source)), parse)
