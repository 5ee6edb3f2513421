"""Sharing long tasks among processes, none of which outlives the command."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from multiprocessing.connection import Connection, wait
from typing import Any

from graphparse.errors import GraphparseError


def run_all(work: Callable[..., Any], tasks: Sequence[Any], jobs: int | None, *shared: Any) -> Iterator[Any]:
    """Yield `work(task, *shared)` for each task as it ends. One job needs no second process."""
    jobs = min(jobs or _cores(), len(tasks))
    if jobs <= 1:
        yield from (work(task, *shared) for task in tasks)
        return
    context = multiprocessing.get_context("spawn")
    lifeline, held_end = context.Pipe(duplex=False)
    with lifeline, held_end, ProcessPoolExecutor(jobs, context, _start_worker, (lifeline,)) as pool:
        try:
            for future in as_completed([pool.submit(work, task, *shared) for task in tasks]):
                yield future.result()
        except BrokenProcessPool:
            raise GraphparseError(
                "a worker was killed, perhaps for lack of memory; to resume, run again with fewer --jobs"
            ) from None
        except BaseException:
            held_end.close()  # or the pool would wait for the running tasks
            raise


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_worker(lifeline: Connection) -> None:
    """Leave Ctrl-C to the parent, and exit once it closes its end of the pipe, or dies."""

    def watch() -> None:
        wait([lifeline])
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
