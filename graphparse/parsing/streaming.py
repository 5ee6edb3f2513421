"""Reading a source that may go quiet, such as a pipe."""

import queue
import threading
from collections.abc import Iterable, Iterator
from typing import Any

from graphparse.models.batching import QUIET

PATIENCE = 0.02  # seconds
_END = object()


def live(sentences: Iterable[Any]) -> Iterator[Any]:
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
