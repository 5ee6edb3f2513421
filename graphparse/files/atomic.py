"""Writing files so that a reader sees the old one or the whole new one, never a part."""

import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

from graphparse.errors import InputError

PathLike = str | os.PathLike[str]
BUFFER = 1 << 20  # bytes; each write to the disk gives up Python's lock, and then waits for it

_STANDARD = {"/dev/stdout": 1, "/dev/stderr": 2}


@contextmanager
def atomic_write(path: PathLike) -> Iterator[BinaryIO]:
    """Open a temporary file beside `path`, and give it that name if the block succeeds.

    If the name cannot be taken by then, the finished file is kept under another, which the error gives.
    """
    given = Path(path)
    if (device := _in_place(given)) is not None:
        with open(device, "wb", closefd=isinstance(device, Path)) as direct:
            yield direct
        return
    target = given.resolve()
    temporary = _temporary_beside(target)
    try:
        with _create(temporary, target, path) as stream:
            yield stream
        if target.exists():
            _copy_permissions(target, temporary)
        try:
            temporary.replace(target)
        except OSError as error:
            kept = temporary.rename(target.with_name(f"new-{secrets.token_hex(4)}-{target.name[-40:]}"))
            raise InputError(f"cannot replace it: {error.strerror}; the new file is {kept}", path) from error
    finally:
        if temporary.exists():
            temporary.unlink()


def check_writable(path: PathLike) -> None:
    """Fail now, rather than after a long job, if `atomic_write` would."""
    given = Path(path)
    if _in_place(given) is None:
        target = given.resolve()
        temporary = _temporary_beside(target)
        _create(temporary, target, path).close()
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
    if path.is_dir():
        raise InputError("cannot write: it is a folder", path)
    if not path.exists():
        return None
    if str(path.parent) in ("/dev/fd", "/proc/self/fd"):
        return int(path.name)
    return _STANDARD.get(str(path), None if path.is_file() else path)


def _temporary_beside(target: Path) -> Path:
    return target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")


def _create(temporary: Path, target: Path, shown: PathLike) -> BinaryIO:
    """A file that is to replace another is private until it is complete."""
    try:
        if replaces := target.exists():
            # This changes nothing, but Windows refuses it while a program such as Excel has the file open.
            target.rename(target)
        return open(temporary, "xb", BUFFER, opener=partial(os.open, mode=0o600 if replaces else 0o666))
    except OSError as error:
        raise InputError(f"cannot write: {error.strerror}", shown) from error


def _copy_permissions(old: Path, new: Path) -> None:
    """What the old file's group could do must not pass to another group."""
    status = old.stat()
    mode = stat.S_IMODE(status.st_mode)
    if new.stat().st_gid != status.st_gid:
        try:
            os.chown(new, -1, status.st_gid)
        except OSError:
            mode &= ~stat.S_IRWXG
    new.chmod(mode)
