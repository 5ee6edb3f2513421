"""Gathering sentences into batches, without holding back those of a slow source."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from graphparse.graph import Graph

BATCH_WORDS = 4000  # enough to hide the cost of each call, and few enough to stay in cache
QUIET = object()  # in a stream of sentences: the next one has not arrived yet


def _length(graph: Graph) -> int:
    return len(graph.words) + 1


def batches(graphs: Iterable[Any], words: int, length: Callable[[Any], int] = _length) -> Iterator[list[Any]]:
    """Yield batches of about so many words, and an empty one after each batch that QUIET cuts short.

    If the source fails, the sentences before the failure are yielded first.
    """
    batch: list[Any] = []
    size = 0
    try:
        for graph in graphs:
            if graph is not QUIET:
                batch.append(graph)
                size += length(graph)
            if size >= words or graph is QUIET:
                full, batch, size = batch, [], 0
                yield full
            if graph is QUIET:
                yield []
    except Exception:
        if batch:
            yield batch
        raise
    if batch:
        yield batch
