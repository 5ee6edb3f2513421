"""Sharing a stream of tasks among processes, with the results in order and none lost to a killed worker.

The standard library's pools share one queue and its lock, so a worker that is killed at the wrong
moment hangs them. Here each worker has a pipe of its own, and holds one task at a time.
"""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import traceback
import warnings
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple

from graphparse.documents.json_values import MAX_NESTING
from graphparse.errors import GraphparseError, warn
from graphparse.models.batching import QUIET

ATTEMPTS = 3  # at one task
WINDOW = 4  # tasks under way or waiting for their turn, for each worker
_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_STOPS = {signal.SIGINT, signal.SIGTERM}

# A task learns how many items it has only when it reads them. It says so by a call of `reserve`, and
# gets a function for the number of items before its own, which it calls as late as it can.
Reserve = Callable[[int], Callable[[], int]]
Work = Callable[[Any, Reserve], Any]


class _Outcome(NamedTuple):
    result: Any
    error: Exception | None
    warnings: list[Any]


@dataclass
class _Ticket:
    task: Any
    attempts: int = 0
    size: int | None = None
    before: int | None = None
    outcome: _Outcome | None = None


@dataclass
class _Worker:
    process: Any
    pipe: Connection
    ticket: _Ticket | None = None
    is_asking: bool = False  # for the number of items before its task


class Workers:
    """Processes that run `work`, which must pickle, and must call `reserve` once. One job needs none."""

    def __init__(self, work: Work, jobs: int):
        self._work, self._jobs = work, min(jobs, WINDOW * cores())
        self._workers: list[_Worker] = []
        self._tickets: deque[_Ticket] = deque()
        self._unplaced: deque[_Ticket] = deque()  # those from the first whose size is not known
        self._placed = 0

    def __enter__(self) -> "Workers":
        try:
            self._start(self._jobs if self._jobs > 1 else 0)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        while self._workers:
            self._dismiss(self._workers[-1])

    def map(self, tasks: Iterable[Any]) -> Iterator[Any]:
        """Yield each task's result. After QUIET, all that is under way is yielded before more is read."""
        if self._jobs == 1:
            yield from (self._work(task, self._reserve_here) for task in tasks if task is not QUIET)
            return
        tasks, failure = iter(tasks), None
        while True:
            try:
                task = next(tasks)
            except StopIteration:
                break
            except Exception as error:  # the tasks before a bad one are still answered
                failure = error
                break
            if task is QUIET:
                yield from self._results(0)
                continue
            while not (idle := [worker for worker in self._workers if worker.ticket is None]):
                self._listen()
            self._tickets.append(ticket := _Ticket(task))
            self._unplaced.append(ticket)
            self._assign(idle[0], ticket)
            yield from self._results(WINDOW * self._jobs)
        yield from self._results(0)
        if failure:
            raise failure

    def _reserve_here(self, size: int) -> Callable[[], int]:
        before, self._placed = self._placed, self._placed + size
        return lambda: before

    def _results(self, most_left: int) -> Iterator[Any]:
        while self._tickets:
            if outcome := self._tickets[0].outcome:
                self._tickets.popleft()
                for warning in outcome.warnings:
                    warnings.warn(warning, stacklevel=1)
                if outcome.error:
                    raise outcome.error
                yield outcome.result
            elif len(self._tickets) > most_left:
                self._listen()
            else:
                return

    def _assign(self, worker: _Worker, ticket: _Ticket) -> None:
        worker.ticket = ticket
        ticket.attempts += 1
        _tell(worker, ticket.task)

    def _listen(self) -> None:
        """Wait for word from the busy workers, and answer those whose place has become known."""
        busy = {worker.pipe: (worker, worker.ticket) for worker in self._workers if worker.ticket}
        for pipe in wait(list(busy)):
            worker, ticket = busy[pipe]  # type: ignore[index]
            try:
                message = worker.pipe.recv()
            except (EOFError, OSError):
                self._replace(worker, ticket)
                continue
            if isinstance(message, int):
                ticket.size, worker.is_asking = message, True
            else:
                ticket.outcome, ticket.size, worker.ticket = message, ticket.size or 0, None
        while self._unplaced and (size := self._unplaced[0].size) is not None:
            self._unplaced.popleft().before = self._placed
            self._placed += size
        for worker in self._workers:
            if worker.is_asking and worker.ticket and worker.ticket.before is not None:
                worker.is_asking = False
                _tell(worker, worker.ticket.before)

    def _replace(self, worker: _Worker, ticket: _Ticket) -> None:
        self._dismiss(worker)
        if ticket.attempts == ATTEMPTS:
            raise GraphparseError(
                f"{ATTEMPTS} workers in turn were killed on the same text, perhaps for lack of memory; "
                "try fewer --jobs"
            )
        warn("a worker was killed, and another has taken over its work")
        self._start(1)
        self._assign(self._workers[-1], ticket)

    def _dismiss(self, worker: _Worker) -> None:
        self._workers.remove(worker)
        worker.process.kill()
        worker.process.join()
        worker.pipe.close()

    def _start(self, number: int) -> None:
        if not number:
            return
        context: Any = multiprocessing.get_context(_start_method())
        forks = context.get_start_method() == "fork"
        with _starting(forks):
            for _ in range(number):
                ours, theirs = context.Pipe()
                inherited = (self._work, [ours, *(worker.pipe for worker in self._workers)]) if forks else ()
                process = context.Process(target=_serve, args=(theirs, *inherited), daemon=True)
                process.start()
                theirs.close()
                self._workers.append(_Worker(process, ours))
        if not forks:
            for worker in self._workers[-number:]:
                _tell(worker, self._work)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _start_method() -> str:
    """Forking is instant and shares the model, but is safe only on Linux and with no other thread."""
    if sys.platform != "linux" or threading.active_count() > 1 or "torch" in sys.modules:
        return "spawn"
    return "fork" if multiprocessing.get_start_method(allow_none=True) in (None, "fork") else "spawn"


@contextmanager
def _starting(forks: bool) -> Iterator[None]:
    """Hold back Ctrl-C until new workers can ignore it, and give each one's libraries a single thread."""
    unset = [name for name in _THREAD_COUNTS if name not in os.environ]
    has_masks = hasattr(signal, "pthread_sigmask")
    if has_masks and not forks:
        resource_tracker.ensure_running()  # its own start would lift the mask
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, _STOPS) if has_masks else ()
    os.environ.update(dict.fromkeys(unset, "1"))
    gc.freeze()  # or a worker's collector would touch, and so copy, every page that it shares
    try:
        yield
    finally:
        gc.unfreeze()
        for name in unset:
            del os.environ[name]
        if has_masks:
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


def _tell(worker: _Worker, message: Any) -> None:
    with suppress(OSError):  # its death shows when we next listen to it
        worker.pipe.send(message)


def _serve(pipe: Connection, work: Work | None = None, foreign: Iterable[Connection] = ()) -> None:
    """A worker's life. It ends when the pipe does, so it must hold no copy of the other end."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOPS)
    for end in foreign:
        end.close()
    with tuned_interpreter(), suppress(EOFError, OSError):
        work = work or pipe.recv()
        while True:
            pipe.send(_attempt(work, pipe.recv(), pipe))


def _attempt(work: Work, task: Any, pipe: Connection) -> _Outcome:
    answers: list[Callable[[], int]] = []

    def reserve(size: int) -> Callable[[], int]:
        pipe.send(size)
        answers.append(cache(pipe.recv))
        return answers[0]

    result, failure = None, None
    with warnings.catch_warnings(record=True) as caught:
        try:
            result = work(task, reserve)
        except Exception as error:
            error.add_note(f"In a worker:\n{traceback.format_exc()}")
            failure = error
    for answer in answers:  # one left in the pipe would be taken for the next task
        answer()
    return _Outcome(result, failure, [each.message for each in caught])
