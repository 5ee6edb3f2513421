"""A whole run of a command: entries in, parsed in batches here or in other processes, and written in order.

This process only reads entries and writes finished text. Splitting, tokenising, parsing and rendering
are a `Job`, which is the same code for one process as for many, so the output is too.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, suppress
from dataclasses import asdict, dataclass, replace
from typing import Any, NamedTuple, Protocol

from graphparse.errors import GraphparseError, InputError
from graphparse.files.atomic import PathLike
from graphparse.graph import Graph
from graphparse.io.reading import Entry, Input, report
from graphparse.io.registry import FORMATS
from graphparse.io.writing import Destination, Draft
from graphparse.models.batching import BATCH_WORDS, QUIET, batches
from graphparse.parsing.meter import metered
from graphparse.parsing.parser import Parser
from graphparse.parsing.processes import Reserve, Workers
from graphparse.parsing.sentences import placed
from graphparse.parsing.streaming import live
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
    def of(cls, parser: Parser, options: dict[str, Any], format: str, join_fragments: bool) -> "Graphs":
        """A format that is made of derivations asks the parser for them."""
        implied = {"derivations": True} if FORMATS[format].needs_derivation else {}
        return cls(parser._options(options | implied), format, join_fragments)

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


class Done(NamedTuple):
    bundle: Any
    words: int
    notices: Counter[str]
    failure: InputError | None  # it concerns the sentence after those in the bundle


@dataclass(frozen=True)
class Job:
    input: Input
    parser: Parser
    options: ParseOptions
    output: Output

    def __call__(self, entries: list[Entry], reserve: Reserve) -> Done:
        notices, rendered, words, failure = Counter[str](), list[Any](), 0, None
        found = [(graph, entry) for entry in entries for graph in self.input.sentences(entry, notices)]
        before = reserve(len(found))

        def admitted() -> Iterator[Graph]:
            for number, (graph, _) in enumerate(found, 1):
                try:
                    yield self.parser._admit(graph, self.options)
                except InputError as error:
                    raise placed(error, graph, before() + number) from None

        try:
            for batch in batches(admitted(), 2 * BATCH_WORDS):
                for graph in self.parser._parse_batch(batch, self.options):
                    index = len(rendered)
                    rendered.append(self.output.render(graph, found[index][1], before() + index + 1))
                    words += len(graph.words)
        except InputError as error:
            failure = error
        return Done(self.output.bundle(rendered), words, notices, failure)

    def warm_up(self) -> None:
        """Load or compile the kernels once, and not in each worker."""
        with suppress(GraphparseError):
            self.parser.parse("Prices rose.", **asdict(self.options))


def run(
    input: Input,
    parser: Parser,
    options: ParseOptions,
    output: Output,
    jobs: int = 1,
    *,
    entries: Iterable[Entry] | None = None,
    flush: bool = False,
    progress: bool = False,
) -> int:
    """Parse all the input, and return how many words that was. Pass its `entries` if some have been read."""
    job, words = Job(replace(input, origins=()), parser, options, output), 0
    if jobs > 1:
        job.warm_up()
    entries = _short(input.entries() if entries is None else entries, input)
    # Workers come first, since forking is safe only before the reader and the bar start their threads.
    with (
        Workers(job, jobs) as workers,
        output.opened(flush or input.is_live) as write,
        metered(input, progress) as show,
    ):
        for done in workers.map(_tasks(live(entries) if input.is_live else entries)):
            write(done.bundle)
            if done.failure:
                raise done.failure
            input.notices.update(done.notices)
            show(words := words + done.words)
    report(input.notices)
    return words


def _short(entries: Iterable[Entry], input: Input) -> Iterator[Entry]:
    for entry in entries:
        if isinstance(entry.content, Graph) or len(entry.content.text) <= LONG:
            yield entry
        else:
            yield from (entry._replace(content=graph) for graph in input.sentences(entry, input.notices))


def _tasks(entries: Iterable[Any]) -> Iterator[Any]:
    return (batch or QUIET for batch in batches(entries, BATCH_WORDS, _words))


def _words(entry: Entry) -> int:
    """A guess, with something for the entry itself."""
    content = entry.content
    return 4 + (len(content.words) if isinstance(content, Graph) else len(content.text) // 5)
