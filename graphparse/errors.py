"""What goes wrong on the user's side. Each error reads as one line that names its cause."""

import importlib
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import ModuleType


class GraphparseError(Exception):
    """The base of every error that graphparse raises on purpose."""


class InputError(GraphparseError, ValueError):
    """Bad input. It reads ``file:line: cause``, less the parts that are unknown.

    Attributes:
        cause: What is wrong.
        file: The file in which it is, if any.
        line: The line of that file, counted from 1.
    """

    def __init__(self, cause: str, file: str | os.PathLike[str] | None = None, line: int | None = None):
        super().__init__(cause, file, line)
        self.cause, self.file, self.line = cause, file, line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


class ModelError(InputError):
    """A model file is missing, damaged, from a later release, or no model of graphparse."""


class SettingsError(GraphparseError, ValueError):
    """A wrong call: an option has a value that cannot work."""


class MissingExtraError(GraphparseError, ImportError):
    """An optional dependency is not installed."""


class GraphparseWarning(UserWarning):
    """The category of graphparse's warnings, which say that a job went on, but not quite as asked."""


_collected: ContextVar[dict[str, None] | None] = ContextVar("collected", default=None)


def warn(message: str) -> None:
    if (collected := _collected.get()) is None:
        warnings.warn(message, GraphparseWarning, stacklevel=3)
    else:
        collected[message] = None


@contextmanager
def collected_warnings() -> Iterator[dict[str, None]]:
    """Gather this thread's distinct warnings, for a worker to send. `catch_warnings` would mix threads."""
    messages: dict[str, None] = {}
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        advice = f'in a clone of graphparse, run: pip install ".[{extra}]"'
        raise MissingExtraError(f"this needs the extra graphparse[{extra}] ({error}); {advice}") from error


def shown(value: object) -> str:
    """Quote a piece of input in a message."""
    text = str(value)
    return f"'{text}'" if len(text) <= 40 else f"'{text[:40]}...'"
