"""A Dask bag of sentences to a bag of graphs."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from graphparse.cluster.workers import distributed, model_digest, resident, send
from graphparse.graph import Graph
from graphparse.parsing.loading import load
from graphparse.parsing.parser import Parser
from graphparse.parsing.sentences import Sentence

if TYPE_CHECKING:
    from dask.bag import Bag


def parse_bag(sentences: "Bag", parser: Parser | None = None, **options: Any) -> "Bag":
    """Return a lazy bag with a graph for each sentence, in order. The keywords are those of `ParseOptions`.

    If a `distributed.Client` is active, the model goes to each of its workers now, unless it is there
    already, and stays. Otherwise it travels with the tasks, which suits Dask's threaded scheduler.
    """
    if not hasattr(sentences, "map_partitions"):
        raise TypeError(f"parse_bag takes a Dask bag, not {type(sentences).__name__}")
    parser = parser or load()
    parser._options(options)
    try:
        client = distributed.get_client()
    except ValueError:
        return sentences.map_partitions(partial(_parse_partition, parser, options))
    send(client, parser, name := f"graphparse-{model_digest(parser)}")
    return sentences.map_partitions(partial(_parse_partition, name, options))


def _parse_partition(model: Parser | str, options: dict[str, Any], part: Iterable[Sentence]) -> list[Graph]:
    return list((resident(model) if isinstance(model, str) else model).parse_many(part, **options))
