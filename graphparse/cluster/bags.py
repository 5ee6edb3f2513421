"""A Dask bag of sentences to a bag of graphs."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Unpack

from graphparse import __version__
from graphparse.cluster.workers import check_version, distributed, send
from graphparse.graph import Graph
from graphparse.parsing.loading import load
from graphparse.parsing.parser import Parser, checked_options, parse_sentences
from graphparse.parsing.sentences import Sentence
from graphparse.settings import ParseKeywords, ParseOptions

if TYPE_CHECKING:
    from dask.bag import Bag


def parse_bag(sentences: "Bag", parser: Parser | None = None, **options: Unpack[ParseKeywords]) -> "Bag":
    """Parse a Dask bag. A bad sentence raises its error from `compute`.

    Args:
        sentences: A bag of strings, lists of words or graphs.
        parser: By default the bundled model.
        **options: The fields of `ParseOptions`.

    Returns:
        A lazy bag with a graph for each sentence, in order.
    """
    if not hasattr(sentences, "map_partitions"):
        raise TypeError(f"parse_bag takes a Dask bag, not {type(sentences).__name__}")
    parser = parser or load()
    work = partial(_parse, __version__, checked_options(parser, options))
    try:
        client = distributed.get_client()
    except ValueError:
        return sentences.map_partitions(partial(work, parser=parser))
    return sentences.map_partitions(work, send(client, parser))


def _parse(version: str, options: ParseOptions, part: Iterable[Sentence], parser: Parser) -> list[Graph]:
    check_version(version)
    return list(parse_sentences(parser, part, options))
