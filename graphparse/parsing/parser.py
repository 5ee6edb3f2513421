"""The parser as users hold it: any sentences in, one graph for each out, in order."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any, Unpack, cast

from graphparse.errors import InputError, SettingsError, warn
from graphparse.files.atomic import PathLike
from graphparse.formats.attributes import is_placeholder
from graphparse.graph import Constraint, Graph
from graphparse.models import storage
from graphparse.models.batching import BATCH_WORDS, batches
from graphparse.models.system import System
from graphparse.parsing.pieces import cut, join, sentence_starts
from graphparse.parsing.sentences import Sentence, admitted, as_graph, check_many, with_checked_categories
from graphparse.parsing.workers import ordered_map
from graphparse.settings import USUAL, ParseKeywords, ParseOptions, at_least, from_keywords, lists_keywords
from graphparse.text import normalise_tags, normalise_words, split_sentences

if TYPE_CHECKING:
    from graphparse.factorization.pipeline import Pipeline


@dataclass(frozen=True, eq=False, repr=False)
class Parser:
    """A trained model, from `load` or `train`. Threads may share one, and it may be sent to processes."""

    _system: System
    _card: dict[str, Any]

    def __repr__(self) -> str:
        return f"<graphparse.Parser: {self._system.name}>"

    @lists_keywords(ParseOptions)
    def parse(
        self,
        sentence: Sentence,
        *,
        tags: Sequence[str] | None = None,
        require: Iterable[Constraint] | None = None,
        forbid: Iterable[Constraint] | None = None,
        categories: Sequence[str | None] | None = None,
        **options: Unpack[ParseKeywords],
    ) -> Graph:
        """Parse one sentence. If a string holds several, they share a graph, with no arc between them.

        Args:
            sentence: A string, a list of words, or a `Graph`, which is not changed.
            tags: A part-of-speech tag for each word. By default they are predicted.
            require: The (predicate, argument) pairs of word indices that the result must have. A
                triple also names the arc's label.
            forbid: The pairs and triples that it must not have.
            categories: A category for each word, which the result keeps. None leaves a word free. The result
                has a derivation, unless `derivations` is False.
            **options: The fields of `ParseOptions`.

        Returns:
            A new graph with the predicted tags, categories and arcs.

        Raises:
            InputError: The words, tags or constraints are malformed, or no graph could obey them.
            SettingsError: An option is unknown or out of range, or this model cannot obey it.

        Example:
            >>> graph = graphparse.load().parse("Acme bought the firm.")
            >>> [graph.words[arc.argument] for arc in graph.arcs if arc.predicate == 1]
            ['Acme', 'firm']
        """
        chosen = checked_options(self, options if categories is None else {**options, "use_categories": True})
        if isinstance(tags, Iterable) and not isinstance(tags, str):
            tags = list(tags)
        fields = {"tags": tags, "require": require, "forbid": forbid, "categories": categories}
        given: dict[str, Any] = {name: value for name, value in fields.items() if value is not None}
        graph = _admit(self._system, chosen, replace(as_graph(sentence), **given) if given else sentence)
        return _parse_batch(self._system, chosen, [graph])[0]

    @lists_keywords(ParseOptions)
    def parse_many(
        self, sentences: Iterable[Sentence], jobs: int = 1, **options: Unpack[ParseKeywords]
    ) -> Iterator[Graph]:
        """Parse many sentences in batches, which is many times faster than a loop over `parse`.

        Args:
            sentences: Strings, lists of words or graphs. They are read only a few batches ahead.
            jobs: How many threads parse.
            **options: The fields of `ParseOptions`.

        Returns:
            A graph for each sentence, lazily and in order.

        Raises:
            InputError: A sentence is malformed. The graphs before it are yielded first.
            SettingsError: An option is wrong, as for `parse`.

        Example:
            >>> [graph.tags for graph in graphparse.load().parse_many(["Prices rose.", ["We", "left"]])]
            [['NNS', 'VBD', '.'], ['PRP', 'VBD']]
        """
        check_many(sentences)
        at_least("jobs", 0 if jobs is None else jobs, 1)
        return parse_sentences(self, sentences, checked_options(self, options), jobs)

    @lists_keywords(ParseOptions)
    def parse_text(
        self, text: str, jobs: int = 1, *, abbreviations: Iterable[str] = (), **options: Unpack[ParseKeywords]
    ) -> list[Graph]:
        """Split running text into sentences, and parse them as `parse_many` does.

        Args:
            text: Any number of sentences and paragraphs.
            jobs: How many threads parse.
            abbreviations: Words whose full stop is their own, besides the built-in ones.
            **options: The fields of `ParseOptions`.

        Returns:
            A graph for each sentence, whose `offset` says where it starts in `text`.
        """
        if not isinstance(text, str):
            raise TypeError("parse_text takes one string; for a list of sentences use parse_many")
        return list(self.parse_many(split_sentences(text, abbreviations), jobs, **options))

    def save(self, path: PathLike) -> None:
        """Write the model to a file, which `load` opens in this and every later release.

        Args:
            path: Where to write. A file that is there is replaced only when the new one is complete.
        """
        storage.save(path, self._system.name, self._card, self._system)


def system_of(parser: Parser) -> System:
    """For the project's own tools, which measure a model's stages."""
    return parser._system


def checked_options(parser: Parser, keywords: Mapping[str, Any]) -> ParseOptions:
    """The options that the keywords name, if this model can obey them."""
    system, options = system_of(parser), from_keywords(ParseOptions, keywords) if keywords else USUAL
    if keywords and (unknown := options.changed() - system.options - {"retag"}):
        raise SettingsError(f"this {system.name} model does not take {', '.join(sorted(unknown))}")
    system.check(options)
    return options


def parse_sentences(
    parser: Parser, sentences: Iterable[Sentence], options: ParseOptions, jobs: int = 1, first: int = 1
) -> Iterator[Graph]:
    """`parse_many` for options that are checked already. Errors count the sentences from `first`."""
    system = system_of(parser)
    work = batches(admitted(sentences, partial(_admit, system, options), first), BATCH_WORDS)
    yield from chain.from_iterable(ordered_map(partial(_parse_batch, system, options), work, jobs))


def _admit(system: System, options: ParseOptions, sentence: Sentence) -> Graph:
    """Refuse a sentence before it joins a batch, so that it takes no other down with it."""
    graph = as_graph(sentence)
    if (graph.require or graph.forbid) and "constraints" not in system.options:
        raise InputError(f"a {system.name} model cannot require or forbid arcs")
    if options.use_trees and graph.words and graph.tree is None:
        raise InputError(f"use_trees needs a tree for each sentence: {' '.join(graph.words[:8])!r} has none")
    if options.use_categories:
        graph = with_checked_categories(graph)
    if graph.require or graph.forbid:
        cast("Pipeline", system).check_constraints(graph, options)
    return graph


def _parse_batch(system: System, options: ParseOptions, graphs: list[Graph]) -> list[Graph]:
    inputs = [_prepare(system, options, graph) for graph in graphs]
    kept_tags = [prepared.tags is not None for prepared in inputs]
    as_one = options.nbest or options.roots  # these speak of one tree over all the words
    starts = [[] if as_one else sentence_starts(graph) for graph in graphs]
    pieces = list(map(cut, inputs, starts))
    for batch in batches(chain.from_iterable(pieces), 2 * BATCH_WORDS):
        system.annotate(batch, options)
    return list(map(join, graphs, pieces, kept_tags))


def _prepare(system: System, options: ParseOptions, graph: Graph) -> Graph:
    """Copy only what a prediction may depend on."""
    prepared = Graph(normalise_words(graph.words), require=graph.require, forbid=graph.forbid)
    if graph.tags and not options.retag and not is_placeholder(graph.tags):
        tags = normalise_tags(prepared.words, graph.tags)
        known = set(system.tag_set)
        if 2 * sum(tag in known for tag in tags) > len(tags):
            prepared.tags = tags
        else:
            warn("where the model does not know the input's tags, it predicts its own")
    if options.use_trees:
        prepared.tree = graph.tree
    if options.use_categories:
        prepared.categories = graph.categories
    return prepared
