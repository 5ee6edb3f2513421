"""Writing files so that a reader sees the old one or the whole new one, never a part."""

import os
import secrets
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from graphparse.errors import InputError

PathLike = str | os.PathLike[str]
BUFFER = 1 << 20  # bytes; each write to the disk gives up Python's lock, and then waits for it

_STANDARD = {"/dev/stdout": 1, "/dev/stderr": 2}


@contextmanager
def atomic_write(path: PathLike) -> Iterator[BinaryIO]:
    """Open a temporary file beside `path`, and give it that name if the block succeeds."""
    given = Path(path)
    if given.is_dir():
        raise InputError("cannot write: it is a folder", path)
    if (device := _in_place(given)) is not None:
        with open(device, "wb", closefd=isinstance(device, Path)) as direct:
            yield direct
        return
    target = given.resolve()
    temporary = _temporary_beside(target)
    try:
        with _create(temporary, path) as stream:
            yield stream
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        if temporary.exists():
            temporary.unlink()


def check_writable(path: PathLike) -> None:
    """Fail now, rather than after a long job, if `atomic_write` would."""
    given = Path(path)
    if given.is_dir():
        raise InputError("cannot write: it is a folder", path)
    if _in_place(given) is None:
        temporary = _temporary_beside(given.resolve())
        _create(temporary, path).close()
        temporary.unlink()


def identity(path: PathLike, dash: int | None = None) -> tuple[int, int] | None:
    """What all the names of one regular file or folder share. "-" may stand for the descriptor `dash`."""
    with suppress(OSError, ValueError):
        status = os.stat(dash if path == "-" and dash is not None else path)  # noqa: PTH116
        if stat.S_ISREG(status.st_mode) or stat.S_ISDIR(status.st_mode):
            return status.st_dev, status.st_ino
    return None


def _in_place(path: Path) -> int | Path | None:
    """What to open where renaming would do harm, or else None.

    It would replace a device or a pipe, or the file that a shell has opened behind a name like /dev/stdout.
    """
    if not path.exists():
        return None
    if str(path.parent) in ("/dev/fd", "/proc/self/fd"):
        return int(path.name)
    return _STANDARD.get(str(path), None if path.is_file() else path)


def _temporary_beside(target: Path) -> Path:
    return target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")


def _create(temporary: Path, shown: PathLike) -> BinaryIO:
    try:
        return temporary.open("xb", BUFFER)
    except OSError as error:
        raise InputError(f"cannot write: {error.strerror}", shown) from error
