"""The one place where bytes become lines: compression, encodings, line ends and the limits on input."""

import codecs
import gzip
import io
import re
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

from graphparse.errors import InputError
from graphparse.files import foreign
from graphparse.files.compression import Read, compression_in

MAX_LINE = 10_000_000  # bytes
MAX_DOCUMENT = 50_000_000  # characters, of what must be held whole
MAX_DEPTH = 5_000  # levels of nesting
OPENING = 100  # lines

# Undecodable bytes become a character that no text has, so that the error can name its line.
_UNDECODABLE, _MARK = "\udfff", "graphparse-mark"
codecs.register_error(_MARK, lambda error: (_UNDECODABLE, error.end))  # type: ignore[attr-defined]
# A page that says it is Windows-1252 has often been saved again as UTF-8, so only other bytes are read so.
_WESTERN = "graphparse-western"
_WESTERN_PAGE = re.compile(rb"(?is)\s*<.*?<meta[^>]*charset\s*=[\s\"']*(?:windows-1252|iso-8859-1|latin1)\b")
codecs.register_error(
    _WESTERN,
    lambda error: (error.object[error.start : error.end].decode("cp1252", _MARK), error.end),  # type: ignore
)

_SIGNATURES = (
    (rb"\xff\xfe\0\0|\0\0\xfe\xff", "utf-32"),
    (rb"\xff\xfe|\xfe\xff", "utf-16"),
    (rb"\xef\xbb\xbf", "utf-8"),
)
_UNMARKED = ((rb"[^\0]\0[^\0]\0", "utf-16-le"), (rb"\0[^\0]\0[^\0]", "utf-16-be"))
_UNFINISHED = re.compile(rb"[\x1f\xff\xfe\xef\0]|.\0")
_JSON_ARRAY = re.compile(r'\ufeff?\[\s*(?:\{\s*)?"')  # programs write one on a single line, however long

Line = tuple[int, str]


class Source:
    """A file or an open stream, read once. A stream is left open.

    Attributes:
        notices: How many sentences each remark applies to. They are reported when reading ends.
        derive: Whether arcs are wanted from derivations even where a file lists them.
        documents: Whether each record is a document, to be split into sentences.
        column: The column or key that the user named as the text.
        abbreviations: The user's own, in the forms that the splitter takes.
        is_live: Whether it is a pipe or terminal, where reading ahead may mean waiting.
        opening: The start of each of the first lines, as far as they have been read.
    """

    def __init__(
        self,
        origin: Path | IO[Any],
        encoding: str | None = None,
        *,
        derive: bool = False,
        documents: bool = False,
        column: str | None = None,
        abbreviations: frozenset[str] = frozenset(),
        notices: Counter[str] | None = None,
    ):
        self.path = origin if isinstance(origin, Path) else None
        name = self.path or getattr(origin, "name", None)
        self.name = str(name) if isinstance(name, str | Path) else "<stream>"
        self.encoding = encoding
        self.derive = derive
        self.documents, self.column = documents or column is not None, column
        self.abbreviations = abbreviations
        self.notices = Counter[str]() if notices is None else notices
        self.line = 0  # the last one handed out
        self.is_live = is_live(origin)
        self.opening: list[str] = []
        self._compression = ""
        self._file: IO[bytes] | None = None
        self._ahead: list[str] = []
        self._rest = self._read(origin)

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
        """Yield each line with its own line end."""
        for self.line, chunk in enumerate(chain(self._ahead, self._rest), 1):  # noqa: B020
            yield chunk

    def lines(self) -> Iterator[Line]:
        """Yield each line's number and text. Joining files leaves byte-order marks on inner lines."""
        for chunk in self.chunks():
            yield self.line, chunk.rstrip("\r\n").lstrip("\ufeff")

    def blocks(self) -> Iterator[list[Line]]:
        """Yield each run of lines between blank ones."""
        block: list[Line] = []
        for number, line in self.lines():
            if line and not line.isspace():
                block.append((number, line))
            elif block:
                yield block
                block = []
        if block:
            yield block

    def _read(self, origin: Path | IO[Any]) -> Iterator[str]:
        number, in_parts = 1, False
        try:
            with ExitStack() as stack:
                if isinstance(origin, Path):
                    origin = self._file = stack.enter_context(origin.open("rb"))
                text: Any = origin if isinstance(origin.read(0), str) else self._decode(origin)
                while line := text.readline(MAX_LINE + 2):
                    if _UNDECODABLE in line or ("\0" in line and _looks_binary(line)):
                        raise self._not_text(getattr(text, "encoding", None), number)
                    if len(line) > MAX_LINE // 4 and _size(line) > MAX_LINE:
                        in_parts = in_parts or (number == 1 and _JSON_ARRAY.match(line) is not None)
                        if not in_parts:
                            raise self.error("the line is longer than the limit of 10 MB", number)
                    if number <= OPENING:
                        self.opening.append(line[:1000])
                    yield line.removeprefix("\ufeff") if number == 1 else line
                    number += not in_parts
        except UnicodeError as error:
            raise self._not_text(self.encoding, number) from error
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise self.error(f"the {self._compression} data is damaged or cut short", number) from error
        except ImportError as error:
            raise self.error(f"this Python was built without {self._compression}") from error
        except OSError as error:
            raise self.error(f"cannot read: {error.strerror or error}") from error

    def _decode(self, stream: IO[bytes]) -> IO[str]:
        raw = _Peeked(getattr(stream, "read1", stream.read))
        if not raw.head:  # a terminal reports its end only once
            return io.StringIO()
        for _ in range(2):  # a web server may compress a compressed file once more
            if not (compression := compression_in(raw.head)):
                break
            self._compression = compression.name
            raw = _Peeked(compression.reader(raw))
        if cause := foreign.refusal(raw.head, self.name):
            raise self.error(cause)
        signatures = _SIGNATURES if self.encoding else _SIGNATURES + _UNMARKED
        found = next((name for signature, name in signatures if re.match(signature, raw.head)), None)
        errors = _WESTERN if not (found or self.encoding) and _WESTERN_PAGE.match(raw.head) else _MARK
        return io.TextIOWrapper(io.BufferedReader(raw), found or self.encoding or "utf-8", errors, newline="")

    def _not_text(self, encoding: str | None, line: int) -> InputError:
        advice = "if this is a text file, name its encoding, as in --encoding cp1252"
        return self.error(f"not valid {(encoding or 'utf-8').upper()} text; {advice}", line)


def is_live(origin: Path | IO[Any]) -> bool:
    with suppress(AttributeError, OSError, ValueError):
        return not (origin.is_file() if isinstance(origin, Path) else origin.seekable())
    return True


def _looks_binary(line: str) -> bool:
    """Exports leave a stray NUL in text. Many of them mean a binary file or a wide encoding."""
    return line.count("\0") > max(1, len(line) // 4)


def _size(line: str) -> int:
    return len(line.rstrip("\r\n").encode(errors="replace"))


class _Peeked(io.RawIOBase):
    """A binary stream whose first bytes are known. It never waits for more than has arrived."""

    def __init__(self, read: Read):
        self._read = read
        self.head = self._read(4096)
        while len(self.head) < 4 and _UNFINISHED.match(self.head) and (more := self._read(4)):
            self.head += more

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        size = len(buffer)
        data, self.head = self.head[:size] or self._read(size), self.head[size:]
        buffer[: len(data)] = data
        return len(data)
