"""One ordered, bounded map: on threads, or on threads that each wait for a process.

The standard library's process pools share one queue and its lock, so a worker that is killed at the wrong
moment hangs them. Here each process has a pipe of its own, and holds one task at a time.
"""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from multiprocessing import resource_tracker
from queue import SimpleQueue
from typing import Any

from graphparse.documents.json_values import MAX_NESTING
from graphparse.errors import GraphparseError, collected_warnings, warn

ATTEMPTS = 3  # at one task
WINDOW = 4  # tasks under way or waiting for their turn, for each job


def ordered_map(work: Callable[[Any], Any], tasks: Iterable[Any], jobs: int) -> Iterator[Any]:
    """Yield each task's result, in order. After an empty task, all are answered before more is read."""
    if jobs == 1:
        yield from map(work, tasks)
        return
    pool, running = ThreadPoolExecutor(jobs), deque[Future[Any]]()
    try:
        for future, is_empty in _submitted(pool, work, tasks):
            running.append(future)
            while running and (is_empty or running[0].done() or len(running) > WINDOW * jobs):
                yield running.popleft().result()
        yield from (future.result() for future in running)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _submitted(pool: ThreadPoolExecutor, work: Callable[[Any], Any], tasks: Iterable[Any]) -> Iterator[Any]:
    """A failure of the source takes its turn, so that the tasks before it are still answered."""
    try:
        for task in tasks:
            yield pool.submit(work, task), not task
    except Exception as error:
        failed = Future[Any]()
        failed.set_exception(error)
        yield failed, True


class Workers:
    """Processes that each hold a copy of `shared`, within a `with` block. One job needs none."""

    def __init__(self, shared: Any, jobs: int):
        self._shared, self._jobs = shared, min(jobs, WINDOW * cores())
        self._processes: list[Any] = []
        self._idle: SimpleQueue[Any] = SimpleQueue()  # the pipes of those that have no task
        self._starting = threading.Lock()
        self._is_closed = False

    def __enter__(self) -> "Workers":
        try:
            for _ in range(self._jobs if self._jobs > 1 else 0):
                self._idle.put(self._start())
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        with self._starting:
            self._is_closed = True
        for process in self._processes:
            process.kill()
            process.join()

    def map(self, work: Callable[[Any, Any], Any], tasks: Iterable[Any]) -> Iterator[Any]:
        """The ordered map of `work(shared, task)`. Both, and the result, must pickle."""
        if self._jobs == 1:
            yield from map(partial(work, self._shared), tasks)
            return
        for result, error, warnings in ordered_map(partial(self._call, work), tasks, self._jobs):
            for message in warnings:
                warn(message)
            if error:
                raise error
            yield result

    def _call(self, work: Callable[[Any, Any], Any], task: Any) -> Any:
        pipe = self._idle.get()
        try:
            for _ in range(ATTEMPTS):
                try:
                    if pipe.recv():  # the worker is ready, and asks for what it did not inherit
                        pipe.send(self._shared)
                    pipe.send((work, task))
                    return pipe.recv()
                except (EOFError, OSError):
                    pipe = self._start()
                    warn("a worker was killed, and another has taken over its work")
        finally:
            self._idle.put(pipe)
        raise GraphparseError(
            f"{ATTEMPTS} workers in turn were killed on one task, perhaps for lack of memory; use fewer jobs"
        )

    def _start(self) -> Any:
        context: Any = multiprocessing.get_context(_start_method())
        inherited = self._shared if context.get_start_method() == "fork" else None
        with self._starting:
            if self._is_closed:
                raise GraphparseError("the workers have been stopped")
            ours, theirs = context.Pipe()
            process = context.Process(target=_serve, args=(theirs, inherited), daemon=True)
            with _ctrl_c_held(context.get_start_method()):
                process.start()
                self._processes.append(process)
            theirs.close()
        return ours


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_method() -> str:
    """Forking is instant and shares the model, but is safe only on Linux and with no other thread."""
    if sys.platform != "linux" or threading.active_count() > 1 or "torch" in sys.modules:
        return "spawn"
    return "fork" if multiprocessing.get_start_method(allow_none=True) in (None, "fork") else "spawn"


@contextmanager
def _ctrl_c_held(start_method: str) -> Iterator[None]:
    """A new process inherits the mask, so Ctrl-C cannot stop it with a traceback while it is importing."""
    if sys.platform == "win32":
        yield
        return
    if start_method == "spawn":
        resource_tracker.ensure_running()  # its own start would lift the mask
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


@contextmanager
def tuned_interpreter() -> Iterator[None]:
    """For a process that is ours alone: a command's, or a worker's."""
    threshold, limit = gc.get_threshold(), sys.getrecursionlimit()
    gc.set_threshold(100_000)  # graphs have no reference cycles, and each search for some visits every one
    sys.setrecursionlimit(max(limit, 3 * MAX_NESTING))  # pickling takes two calls for each level of a record
    try:
        yield
    finally:
        gc.set_threshold(*threshold)
        sys.setrecursionlimit(limit)


def _serve(pipe: Any, shared: Any) -> None:
    """A worker's life. The parent answers Ctrl-C, and if the parent dies, so does the worker."""
    gc.freeze()  # or the collector would touch, and so copy, every page that is shared with the parent
    for number in signal.valid_signals():
        if callable(signal.getsignal(number)):
            signal.signal(number, signal.SIG_IGN if number == signal.SIGINT else signal.SIG_DFL)
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    threading.Thread(target=_exit_with, args=[multiprocessing.parent_process()], daemon=True).start()
    with tuned_interpreter(), suppress(EOFError, OSError):
        while True:
            pipe.send(shared is None)
            shared = pipe.recv() if shared is None else shared
            pipe.send(_attempt(shared, *pipe.recv()))


def _exit_with(parent: Any) -> None:
    parent.join()
    os._exit(1)


def _attempt(shared: Any, work: Callable[[Any, Any], Any], task: Any) -> tuple[Any, Any, Iterable[str]]:
    with collected_warnings() as warnings:
        try:
            return work(shared, task), None, warnings
        except Exception as error:
            error.add_note(f"In a worker:\n{traceback.format_exc()}")
            return None, error, warnings
