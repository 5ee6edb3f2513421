"""Compiled kernels on disk, each in a file named by a digest of all that it was compiled from.

Numba's own cache watches only a kernel's file, depends on where that file is, and does not record whether
bounds are checked. It also lets a damaged file or a full disk end the run. Here each is only a miss.
"""

import os
import pickle
import secrets
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import config, serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.misc.appdirs import AppDirs

from treeconv.fingerprint import fingerprint

_PYTHON = f"{sys.implementation.cache_tag}{getattr(sys, 'abiflags', '')}"
_VERSIONS = (_PYTHON, numba.__version__, llvmlite.__version__, np.__version__)
_SWITCHES = ("BOUNDSCHECK", "OPT", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT", "USING_SVML")

_records: list[dict[str, Path | None]] = []


@contextmanager
def recording() -> Iterator[dict[str, Path | None]]:
    """The file of each kernel that the block loads or compiles, by name. None means that it has none."""
    files: dict[str, Path | None] = {}
    _records.append(files)
    try:
        yield files
    finally:
        _records.pop()


def _record(name: str, path: Path | None) -> None:
    for files in _records:
        files[name] = path


class KernelCache(NullCache):
    """What a numba dispatcher asks before it compiles, and tells afterwards."""

    def __init__(self, dispatcher: Any):
        self._dispatcher = dispatcher

    def load_overload(self, signature: Any, context: Any) -> CompileResult | None:
        with suppress(ValueError):
            name = self._file_name(signature, context)
            for folder in self._folders():
                with suppress(Exception):  # unpickling may raise anything
                    result = _rebuild(_read(folder / name), context)
                    _record(name, folder / name)
                    return result
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.lifted or result.library.has_dynamic_globals:  # it holds addresses of this process
            return
        with suppress(ValueError):
            name, data = self._file_name(signature, result.target_context), serialize.dumps(result._reduce())
            for folder in self._folders():
                with suppress(OSError):
                    _write(folder / name, data)
                    return _record(name, folder / name)
            _record(name, None)

    def _file_name(self, signature: Any, context: Any) -> str:
        function, source = self._dispatcher.py_func, fingerprint(self._dispatcher)
        # Machine code is linked by name, so two closures of one function must not share theirs.
        function.__qualname__ = f"{function.__code__.co_qualname}_{source}"
        switches = [repr(getattr(config, name, None)) for name in _SWITCHES]
        key = fingerprint([source, signature, context.codegen().magic_tuple(), _VERSIONS, switches])
        return f"{function.__module__}.{function.__name__.strip('<>')}.{key}.kernel"

    def _folders(self) -> list[Path]:
        """Each is read, even if it cannot be written. A chosen folder that works is the only one."""
        chosen = [Path(folder, "kernels")] if (folder := getattr(config, "CACHE_DIR", "")) else []
        if chosen and _is_writable(chosen[0]):
            return chosen
        source = Path(self._dispatcher.py_func.__code__.co_filename)
        beside = [source.parent / "__pycache__"] if source.is_file() else []
        return [*chosen, *beside, Path(AppDirs("numba", appauthor=False).user_cache_dir, "kernels")]


def _rebuild(data: bytes, context: Any) -> CompileResult:
    """Loading needs only numba's runtime. Readying its compiler too would take a third of a short run."""
    rtsys.initialize(context)
    if b"_numba_hashsecret" in data:  # the one symbol that is defined only along with the compiler
        context.refresh()
    return CompileResult._rebuild(context, *pickle.loads(data))


def _is_writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        return os.access(folder, os.W_OK)
    return False


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4)


def _read(path: Path) -> bytes:
    stored = path.read_bytes()
    if stored[:4] != _checksum(stored[4:]):  # damaged machine code would unpickle well, and then crash
        raise ValueError(f"{path} is damaged")
    return stored[4:]


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        temporary.write_bytes(_checksum(data) + data)
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)
