"""Gzip, bzip2 and xz. A file's content says how it is compressed, and an output's name how it should be."""

import gzip
import re
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import IO, Any, NamedTuple

Read = Callable[[int], bytes]  # gives up to so many bytes, and none only at the end


class Compression(NamedTuple):
    """The modules of bzip2 and xz are imported on use, since Python may be built without them."""

    name: str
    signature: bytes  # a pattern for the first bytes
    reader: Callable[[Any], Read]
    writer: Callable[[IO[bytes]], Any]


def _streams(module: str, decompressor: str) -> Callable[[Any], Read]:
    """Read streams joined end to end. `BZ2File` and `LZMAFile` take a damaged later one for the end."""

    def reader(file: IO[bytes]) -> Read:
        begin = getattr(import_module(module), decompressor)
        stream = begin()

        def read(size: int) -> bytes:
            nonlocal stream
            while True:
                data = b""
                if stream.eof:
                    data = stream.unused_data
                    while not (data := data.lstrip(b"\0")):  # padding
                        if not (data := file.read(1 << 16)):
                            return b""
                    stream = begin()
                elif stream.needs_input and not (data := file.read(1 << 16)):
                    raise EOFError
                try:
                    if result := stream.decompress(data, size):
                        return result
                except Exception as error:  # each module has a class of its own
                    raise EOFError from error

        return read

    return reader


COMPRESSIONS = {
    ".gz": Compression(
        "gzip",
        rb"\x1f\x8b",
        lambda file: gzip.GzipFile(fileobj=file, mode="rb").read1,
        # With no name or time in the header, equal graphs give equal bytes.
        lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ),
    ".bz2": Compression(
        "bzip2",
        rb"BZh[1-9](?:1AY&SY|\x17rE8P\x90)",
        _streams("bz2", "BZ2Decompressor"),
        lambda file: import_module("bz2").BZ2File(file, "wb"),
    ),
    ".xz": Compression(
        "xz",
        rb"\xfd7zXZ\0",
        _streams("lzma", "LZMADecompressor"),
        lambda file: import_module("lzma").LZMAFile(file, "wb"),
    ),
}


def compression_in(head: bytes) -> Compression | None:
    return next((row for row in COMPRESSIONS.values() if re.match(row.signature, head)), None)


def compression_suffix(path: Path) -> str:
    """The ending of a name that stands for a compression, in lower case, or else nothing."""
    return suffix if (suffix := path.suffix.lower()) in COMPRESSIONS else ""


def unzipped(path: Path) -> Path:
    return path.with_suffix("") if compression_suffix(path) else path
