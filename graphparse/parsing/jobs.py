"""A whole run of a command: entries in, parsed in batches here or in other processes, and written in order.

This process only reads entries and writes finished text. A batch goes to the workers twice: to be split into
sentences, and then, when their numbers are known, to be parsed and rendered.
"""

import pickle
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, replace
from typing import Any, Protocol

from graphparse.errors import GraphparseError, InputError
from graphparse.files.atomic import PathLike
from graphparse.graph import Graph
from graphparse.io.reading import Entry, Input, report
from graphparse.io.registry import FORMATS
from graphparse.io.writing import Destination, Draft
from graphparse.models.batching import BATCH_WORDS, QUIET, batches
from graphparse.parsing.meter import metered
from graphparse.parsing.parser import Parser, checked_options, parse_sentences
from graphparse.parsing.streaming import live
from graphparse.parsing.workers import Workers
from graphparse.settings import ParseOptions

LONG = 500_000  # characters; a longer document is split here, so that it neither fills nor holds up a worker


class Output(Protocol):
    """What is made of each sentence. Its first two methods run in the workers, so it must pickle."""

    def render(self, graph: Graph, entry: Entry, number: int) -> Any:
        """`number` counts the sentences of the whole run from 1."""

    def bundle(self, rendered: list[Any]) -> Any:
        """What neighbouring sentences gave, in the form that is quickest to send and to write."""

    def opened(self, flush: bool) -> AbstractContextManager[Callable[[Any], None]]:
        """Gives the function that writes a bundle."""


class Product(Protocol):
    """What a command makes. It is a dataclass, whose fields decide what an input and a model give."""

    @property
    def format(self) -> str: ...

    def write(self, input: Input, parser: Parser, target: PathLike, **how: Any) -> int:
        """Return how many words were parsed. `how` goes to `run`."""


@dataclass(frozen=True)
class Graphs:
    """The product of `parse`."""

    options: ParseOptions
    format: str
    join_fragments: bool

    @classmethod
    def of(cls, parser: Parser, options: Mapping[str, Any], format: str, join_fragments: bool) -> "Graphs":
        """A format that is made of derivations asks the parser for them."""
        implied = {"derivations": True} if FORMATS[format].needs_derivation else {}
        return cls(checked_options(parser, {**options, **implied}), format, join_fragments)

    def write(self, input: Input, parser: Parser, target: PathLike, **how: Any) -> int:
        return run(input, parser, self.options, _Named(target, self.format, self.join_fragments), **how)


class _Named(Destination):
    """Each graph names its source and its document, unless the user has keys of those names."""

    def render(self, graph: Graph, entry: Entry, number: int) -> list[Draft]:
        graph.extra.setdefault("source", entry.source)
        graph.extra.setdefault("document", entry.document)
        return self.drafts(graph, number)

    def bundle(self, rendered: list[list[Draft]]) -> list[Draft]:
        return [Draft.joined(drafts) for drafts in zip(*rendered, strict=True)]


@dataclass(frozen=True)
class _Job:
    input: Input
    parser: Parser
    options: ParseOptions
    output: Output
    is_shared: bool  # then sentences travel as bytes, which the command passes on without opening them

    def split(self, entries: list[Entry]) -> tuple[Any, int, Counter[str]]:
        notices = Counter[str]()
        found = [(graph, entry) for entry in entries for graph in self.input.sentences(entry, notices)]
        return pickle.dumps(found) if self.is_shared else found, len(found), notices

    def parse(self, task: tuple[Any, int] | None) -> tuple[Any, int, InputError | None]:
        """A bundle and its words, and the failure of the sentence that would have come next."""
        sentences, first = task or ([], 1)
        found = pickle.loads(sentences) if isinstance(sentences, bytes) else sentences
        graphs = parse_sentences(self.parser, (graph for graph, _ in found), self.options, first=first)
        rendered, words = list[Any](), 0
        try:
            for graph, (_, entry) in zip(graphs, found, strict=True):
                rendered.append(self.output.render(graph, entry, first + len(rendered)))
                words += len(graph.words)
        except InputError as error:
            return self.output.bundle(rendered), words, error
        return self.output.bundle(rendered), words, None


def _alone(entries: Iterable[Any]) -> Iterator[Any]:
    return (entry if entry is QUIET else [entry] for entry in entries)


def run(
    input: Input,
    parser: Parser,
    options: ParseOptions,
    output: Output,
    jobs: int = 1,
    *,
    entries: Iterable[Entry] | None = None,
    runs: Callable[[Iterable[Any]], Iterator[Any]] = _alone,
    flush: bool = False,
    progress: bool = False,
) -> int:
    """Parse all the input, and return how many words that was.

    Pass its `entries` if some have been read. `runs` gathers entries into lists that no batch may part.
    """
    if jobs > 1:
        with suppress(GraphparseError):  # load or compile the kernels once, and not in each worker
            list(parse_sentences(parser, ["Prices rose."], options))
    entries, total = _short(input.entries() if entries is None else entries, input), 0
    # Workers come first, since forking is safe only before the reader and the bar start their threads.
    with (
        Workers(_Job(replace(input, origins=()), parser, options, output, jobs > 1), jobs) as workers,
        output.opened(flush or input.is_live) as write,
        metered(input, progress) as show,
    ):
        groups = batches(runs(live(entries) if input.is_live else entries), BATCH_WORDS, _words)
        tasks = ([entry for some in group for entry in some] for group in groups)
        splits = workers.map(_Job.split, tasks)
        for bundle, words, failure in workers.map(_Job.parse, _numbered(splits, input.notices)):
            write(bundle)
            if failure:
                raise failure
            show(total := total + words)
    report(input.notices)
    return total


def _numbered(splits: Iterable[Any], notices: Counter[str]) -> Iterator[Any]:
    """Each batch with the number of its first sentence, or None for the empty one of a quiet input."""
    first = 1
    for sentences, count, more in splits:
        notices.update(more)
        yield (sentences, first) if count else None
        first += count


def _short(entries: Iterable[Entry], input: Input) -> Iterator[Entry]:
    for entry in entries:
        if isinstance(entry.content, Graph) or len(entry.content.text) <= LONG:
            yield entry
        else:
            yield from (entry._replace(content=graph) for graph in input.sentences(entry, input.notices))


def _words(entries: list[Entry]) -> int:
    """A guess, with something for each entry itself."""
    contents = (entry.content for entry in entries)
    return sum(4 + (len(each.words) if isinstance(each, Graph) else len(each.text) // 5) for each in contents)
