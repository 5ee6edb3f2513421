"""How kernels are compiled: on first use, free of the GIL, and cached on disk where that is possible."""

import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import is_jitted

Function = TypeVar("Function", bound=Callable[..., Any])

# In a kernel `int` keeps a narrow type, for which every callee would be compiled once more.
widen = cast(Callable[[Any], int], np.int64)


def kernel(function: Function) -> Function:
    """Compile a function of arrays. It checks no bounds, so its callers must.

    It may not allocate or return arrays either. That lets numba drop reference counting, which would
    otherwise cost more than the work whenever a tuple of arrays is passed along.
    """
    return _compile(function, _nrt=False)


def allocating(function: Function) -> Function:
    """A kernel that makes arrays of its own."""
    return _compile(function)


def inlined(function: Function) -> Function:
    """A small piece of a kernel, too hot to pay for a call."""
    return _compile(function, _nrt=False, forceinline=True)


def _compile(function: Function, **options: Any) -> Function:
    function.__qualname__ += _stamp_of_imported_kernels(function)
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder is writable
        return cast(Function, numba.njit(**options)(function))


def _stamp_of_imported_kernels(function: Callable[..., Any]) -> str:
    """Numba's cache is keyed by name and watches only a kernel's own file, so the name tracks the rest."""
    stamps = []
    for value in function.__globals__.values():
        if is_jitted(value) and value.__module__ != function.__module__:
            source = Path(value.py_func.__code__.co_filename)
            stamps.append((value.py_func.__qualname__, source.stat().st_mtime if source.exists() else 0))
    return f"_{zlib.crc32(repr(stamps).encode()):x}" if stamps else ""
