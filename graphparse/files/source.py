"""The one place where bytes become lines: compression, encodings, line ends and the limits on input."""

import codecs
import io
import os
import stat
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

from graphparse.errors import InputError
from graphparse.files import foreign

MAX_LINE = 10_000_000  # characters
MAX_DOCUMENT = 50_000_000  # characters, of what must be held whole
MAX_DEPTH = 5_000  # levels of nesting
PIECE = 1 << 20  # characters; a longer line is read in pieces

# Undecodable bytes become a character that no text has, so that the error can name its line.
_UNDECODABLE, _MARK = "\udfff", "graphparse-mark"
codecs.register_error(_MARK, lambda error: (_UNDECODABLE, error.end))  # type: ignore[attr-defined]
_BYTE_ORDER_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
    "utf-8": (codecs.BOM_UTF8,),
}

Line = tuple[int, str]


class NoTextError(InputError):
    """A file holds no text to parse, so in a folder it is some other data."""


@dataclass
class Source:
    """A file or an open stream, read once. A stream is left open.

    The settings after `origin` are those of `graphparse.read`.

    Attributes:
        notices: How many sentences each remark applies to. They are reported when reading ends.
        line: The number of the last line that was handed out.
        head: The first bytes, as far as they had arrived when reading began.
    """

    origin: Path | IO[Any]
    encoding: str | None = None
    derive: bool = False
    documents: bool = False
    column: str | None = None
    header: int | None = None
    keep: Collection[str] = ()
    abbreviations: frozenset[str] = frozenset()
    notices: Counter[str] = field(default_factory=Counter)
    line: int = 0
    head: bytes = b""

    def __post_init__(self) -> None:
        self.path = self.origin if isinstance(self.origin, Path) else None
        name = self.path or getattr(self.origin, "name", None)
        self.name = str(name) if isinstance(name, str | Path) else "<stream>"
        self.is_live = is_live(self.origin)
        self._file: IO[bytes] | None = None
        self._ahead: list[str] = []
        self._rest = self._read()

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.name, line)

    @property
    def position(self) -> int:
        """How many bytes of its file have been read, while that is open."""
        return 0 if self._file is None or self._file.closed or self.is_live else self._file.tell()

    def peek(self) -> Iterator[str]:
        """Look at the first lines, less their ends, without using them up."""
        for index in range(1000):
            if index == len(self._ahead):
                self._ahead += islice(self._rest, 1)
            if index == len(self._ahead):
                return
            yield self._ahead[index].rstrip("\r\n")

    def chunks(self) -> Iterator[str]:
        """Yield each line with its own line end, and a very long one in pieces."""
        for self.line, chunk in enumerate(chain(self._ahead, self._rest), 1):  # noqa: B020
            yield chunk

    def whole_lines(self, limit: int = MAX_LINE) -> Iterator[str]:
        """Yield each line with its own line end. Joining files leaves byte-order marks on inner lines."""
        pieces = chain(self._ahead, self._rest)
        for self.line, line in enumerate(pieces, 1):
            piece = line
            while len(piece) >= PIECE - 1 and not piece.endswith("\n"):
                piece = next(pieces, "")
                line += piece
                if len(line.rstrip("\r\n")) > limit:
                    raise self.error(f"the line is longer than the limit of {limit // 10**6} MB", self.line)
            yield line.lstrip("\ufeff")

    def lines(self, limit: int = MAX_LINE) -> Iterator[Line]:
        """Yield each line's number and text."""
        for line in self.whole_lines(limit):
            yield self.line, line.rstrip("\r\n")

    def _read(self) -> Iterator[str]:
        number = 1
        with ExitStack() as stack:
            try:
                stream: Any = self.origin
                if self.path:
                    stream = self._file = stack.enter_context(self.path.open("rb"))
                arrived = None if isinstance(stream.read(0), str) else _Watched(_Borrowed(stream))
                text = stream if arrived is None else self._decode(arrived)
                piece = text.readline(PIECE).removeprefix("\ufeff")
                while piece:
                    # Exports leave a stray NUL in text. Many of them mean a binary file or a wide encoding.
                    is_binary = "\0" in piece and piece.count("\0") > max(1, len(piece) // 4)
                    if is_binary or _UNDECODABLE in piece:
                        raise UnicodeError
                    yield piece
                    number += piece.endswith(("\n", "\r"))
                    piece = text.readline(PIECE)
                if arrived and arrived.is_unfinished:
                    raise EOFError("a stream is followed by padding, or by one that cannot be opened")
            except UnicodeError as error:
                advice = "name its encoding, as in --encoding cp1252 or --encoding utf-16-le"
                cause = f"not valid {(self.encoding or 'utf-8').upper()}; if this is a text file, {advice}"
                raise self.error(cause, number) from error
            except InputError:
                raise
            except Exception as error:  # each kind of compression has errors of its own
                cause = getattr(error, "strerror", None) or f"the data is damaged or cut short ({error})"
                raise self.error(f"cannot read: {cause}") from error

    def _decode(self, arrived: io.BufferedReader) -> IO[str]:
        from xopen import xopen

        if not arrived.peek():  # a terminal reports its end only once
            return io.StringIO()
        binary: Any = xopen(arrived, "rb", threads=0)
        self.head = binary.peek(io.DEFAULT_BUFFER_SIZE)
        if cause := foreign.refusal(self.head):
            raise NoTextError(cause, self.name)
        marked = (name for name, marks in _BYTE_ORDER_MARKS.items() if self.head.startswith(marks))
        return io.TextIOWrapper(binary, next(marked, self.encoding or "utf-8"), _MARK, newline="")


def is_live(origin: Path | IO[Any]) -> bool:
    """Whether it is a pipe or terminal, where reading ahead may mean waiting."""
    if isinstance(origin, Path):
        return not origin.is_file()
    with suppress(AttributeError, OSError, ValueError):  # on Windows even a pipe claims to be seekable
        return not stat.S_ISREG(os.fstat(origin.fileno()).st_mode)
    return not (hasattr(origin, "seekable") and origin.seekable())


class _Borrowed(io.RawIOBase):
    """A binary stream that stays open when this is closed. It never waits for more than has arrived."""

    def __init__(self, stream: IO[bytes]):
        self._read = getattr(stream, "read1", stream.read)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


class _Watched(io.BufferedReader):
    """Python's bzip2 and xz take a stream that they cannot open for the end, and never reach the true one."""

    is_unfinished = False

    def read(self, size: int | None = -1) -> bytes:
        data = super().read(size)
        self.is_unfinished = bool(data)
        return data
