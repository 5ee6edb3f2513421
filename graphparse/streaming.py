"""Gathering sentences into batches, without holding back those of a slow source."""

import queue
import threading
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from graphparse.errors import InputError
from graphparse.graph import Graph
from graphparse.sentences import as_graph, placed

QUIET = object()  # in a stream of sentences: the next one has not arrived yet
PATIENCE = 0.02  # seconds
_END = object()


def batches(
    sentences: Iterable[Any], words: int, convert: Callable[[Any], Graph] | None = as_graph
) -> Iterator[list[Graph]]:
    """Yield batches of about so many words, and an empty one after each batch that QUIET cuts short.

    If the source or `convert` fails, the sentences before the failure are yielded first.
    """
    batch: list[Graph] = []
    size = number = 0
    try:
        for sentence in sentences:
            if sentence is not QUIET:
                number += 1
                try:
                    batch.append(convert(sentence) if convert else sentence)
                except InputError as error:
                    raise placed(error, sentence, number) from None
                size += len(batch[-1].words) + 1
            if size >= words or sentence is QUIET:
                full, batch, size = batch, [], 0
                yield full
            if sentence is QUIET:
                yield []
    except Exception:
        if batch:
            yield batch
        raise
    if batch:
        yield batch


def live(sentences: Iterable[Graph]) -> Iterator[Any]:
    """Read a pipe or terminal on a thread of its own, and yield QUIET before each wait for it."""
    arrived: queue.Queue[Any] = queue.Queue(maxsize=1024)

    def pump() -> None:
        try:
            for sentence in sentences:
                arrived.put(sentence)
            arrived.put(_END)
        except Exception as error:
            arrived.put(error)

    threading.Thread(target=pump, daemon=True).start()
    while True:
        try:
            item = arrived.get(timeout=PATIENCE)
        except queue.Empty:
            yield QUIET
            item = arrived.get()
        if item is _END:
            return
        if isinstance(item, Exception):
            raise item
        yield item
