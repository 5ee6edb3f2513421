"""The parser as users hold it: any sentences in, one graph for each out, in order."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from graphparse.errors import InputError, SettingsError, warn
from graphparse.files.atomic import PathLike
from graphparse.formats.attributes import is_placeholder
from graphparse.graph import Graph
from graphparse.models import storage
from graphparse.models.batching import BATCH_WORDS, batches
from graphparse.models.system import System
from graphparse.parsing.sentences import (
    Sentence,
    admitted,
    as_graph,
    check_many,
    cut,
    join,
    with_checked_categories,
)
from graphparse.settings import ParseOptions, at_least, from_keywords
from graphparse.text import normalise_tags, normalise_words, split_sentences

_DEFAULTS = ParseOptions()


@dataclass(frozen=True, eq=False, repr=False)
class Parser:
    """Comes from `load` or `train`. Threads may share one, and it may be sent to other processes.

    Each parsing method takes the fields of `ParseOptions` as keywords.
    """

    _system: System
    _card: dict[str, Any]

    def __repr__(self) -> str:
        return f"<graphparse.Parser: {self._system.name}>"

    def parse(
        self,
        sentence: Sentence,
        *,
        tags: Sequence[str] | None = None,
        require: Iterable[tuple[int, int]] | None = None,
        forbid: Iterable[tuple[int, int]] | None = None,
        categories: Sequence[str | None] | None = None,
        **options: Any,
    ) -> Graph:
        """Parse one sentence: a string, a list of words, or a Graph.

        `require` and `forbid` hold (predicate, argument) pairs that the result must and must not have.
        `categories` are for its derivation to keep, with None or "_" for a word that is free.
        """
        chosen = self._options(options if categories is None else options | {"use_categories": True})
        if isinstance(tags, Iterable) and not isinstance(tags, str):
            tags = list(tags)
        fields = {"tags": tags, "require": require, "forbid": forbid, "categories": categories}
        given: dict[str, Any] = {name: value for name, value in fields.items() if value is not None}
        graph = self._admit(replace(as_graph(sentence), **given) if given else sentence, chosen)
        return self._parse_batch([graph], chosen)[0]

    def parse_many(self, sentences: Iterable[Sentence], jobs: int = 1, **options: Any) -> Iterator[Graph]:
        """Parse sentences lazily and in order, on `jobs` threads."""
        check_many(sentences)
        if jobs is None:
            raise SettingsError("jobs must be a whole number from 1 up, not None")
        at_least("jobs", jobs, 1)
        chosen = self._options(options)
        work = batches(admitted(sentences, lambda sentence: self._admit(sentence, chosen)), BATCH_WORDS)
        return self._parse_batches(work, jobs, chosen)

    def parse_text(
        self, text: str, jobs: int = 1, *, abbreviations: Iterable[str] = (), **options: Any
    ) -> list[Graph]:
        """Split running text into sentences and parse them. `abbreviations` adds to the built-in ones."""
        if not isinstance(text, str):
            raise TypeError("parse_text takes one string; for a list of sentences use parse_many")
        return list(self.parse_many(split_sentences(text, abbreviations), jobs, **options))

    def save(self, path: PathLike) -> None:
        storage.save(path, self._system.name, self._card, self._system)

    def _options(self, keywords: dict[str, Any]) -> ParseOptions:
        if not keywords:
            return _DEFAULTS
        options = from_keywords(ParseOptions, keywords)
        if unknown := options.changed() - self._system.options - {"retag"}:
            raise SettingsError(f"this {self._system.name} model does not take {', '.join(sorted(unknown))}")
        self._system.check(options)
        return options

    def _admit(self, sentence: Sentence, options: ParseOptions) -> Graph:
        """Refuse a sentence before it joins a batch, so that it takes no other down with it."""
        graph = as_graph(sentence)
        if (graph.require or graph.forbid) and "constraints" not in self._system.options:
            raise InputError(f"a {self._system.name} model cannot require or forbid arcs")
        if options.use_categories and graph.categories is not None:
            graph = with_checked_categories(graph)
        if options.use_trees and graph.words:
            if graph.tree is None:
                raise InputError(
                    f"use_trees needs a tree for each sentence: {' '.join(graph.words[:8])!r} has none"
                )
            if not all(head in range(-1, len(graph.words)) for head in graph.tree):
                raise InputError("a head lies outside its sentence")
        return graph

    def _parse_batches(
        self, work: Iterator[list[Graph]], jobs: int, options: ParseOptions
    ) -> Iterator[Graph]:
        if jobs == 1:
            for batch in work:
                yield from self._parse_batch(batch, options)
            return
        running: deque[Future[list[Graph]]] = deque()
        pool, failure = ThreadPoolExecutor(jobs), None
        try:
            while True:
                try:
                    batch = next(work)
                except StopIteration:
                    break
                except Exception as error:  # the sentences before a bad one are still answered
                    failure = error
                    break
                running.append(pool.submit(self._parse_batch, batch, options))
                # An empty batch means that the source has gone quiet, so nothing may be held back.
                while len(running) > (2 * jobs if batch else 0):
                    yield from running.popleft().result()
            while running:
                yield from running.popleft().result()
            if failure:
                raise failure
        finally:
            pool.shutdown(cancel_futures=True)

    def _parse_batch(self, graphs: list[Graph], options: ParseOptions) -> list[Graph]:
        inputs = [self._prepare(graph, options) for graph in graphs]
        kept_tags = [prepared.tags is not None for prepared in inputs]
        pieces = [cut(prepared) for prepared in inputs]
        for batch in batches((piece for some in pieces for piece in some), 2 * BATCH_WORDS):
            self._system.annotate(batch, options)
        return [join(*each) for each in zip(graphs, pieces, kept_tags, strict=True)]

    @cached_property
    def _tags(self) -> frozenset[str]:
        return frozenset(self._system.tag_set)

    def _prepare(self, graph: Graph, options: ParseOptions) -> Graph:
        """Copy only what a prediction may depend on."""
        prepared = Graph(normalise_words(graph.words), require=graph.require, forbid=graph.forbid)
        if graph.tags and not options.retag and not is_placeholder(graph.tags):
            tags = normalise_tags(prepared.words, graph.tags)
            if 2 * sum(map(self._tags.__contains__, tags)) > len(tags):
                prepared.tags = tags
            else:
                warn("where the model does not know the input's tags, it predicts its own")
        if options.use_trees:
            prepared.tree = graph.tree
        if options.use_categories:
            prepared.categories = graph.categories
        return prepared


def system_of(parser: Parser) -> System:
    """For the project's own tools, which measure a model's stages."""
    return parser._system
