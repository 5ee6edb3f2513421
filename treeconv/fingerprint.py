"""A digest of all that a kernel is compiled from: its code, and the kernels and constants that it reaches.

It holds no path, time or line number, so it is the same in any copy of the sources.
"""

import dis
import hashlib
import inspect
import sys
from collections.abc import Iterator
from contextlib import suppress
from enum import EnumMeta
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba import types
from numba.extending import is_jitted

_LIBRARIES = sys.stdlib_module_names | {"llvmlite", "numba", "numpy"}  # their versions stand for their code
_LOAD_GLOBAL = dis.opmap["LOAD_GLOBAL"]


def fingerprint(value: object) -> str:
    """Raises ValueError if the value reaches an object that is known only by its address."""
    text = "\0".join(_describe(value, set()))
    return hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()[:24]


def _describe(value: Any, seen: set[FunctionType], attributes: tuple[str, ...] = ()) -> Iterator[str]:
    """`attributes` are the names that the code at hand may look up in a module."""
    if isinstance(value, tuple | list):
        yield f"{type(value).__name__} {len(value)} {getattr(value, '_fields', '')}"
        for item in value:
            yield from _describe(item, seen, attributes)
    elif isinstance(value, set | frozenset):
        yield from _describe(sorted(map(repr, value)), seen)
    elif isinstance(value, dict):
        yield from _describe(sorted(value.items(), key=lambda item: repr(item[0])), seen)
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {value.strides} {hashlib.sha256(value.tobytes()).hexdigest()}"
    elif isinstance(value, CodeType):
        yield f"{value.co_qualname} {value.co_code.hex()} {value.co_exceptiontable.hex()}"
        yield f"{value.co_argcount} {value.co_varnames} {value.co_names}"
        yield from _describe(value.co_consts, seen)
    elif isinstance(value, types.Type):
        yield _stable(str(value))
        yield from _describe(list(_tuple_classes(value)), seen)
    elif isinstance(value, ModuleType):
        yield value.__name__
        if not _is_library(value.__name__):
            used = {name: vars(value)[name] for name in attributes if name in vars(value)}
            for name, item in used.items():
                yield from _describe(item, seen, tuple(other for other in attributes if other != name))
    elif is_jitted(value):
        yield from _describe([value.targetoptions, value.locals], seen)
        yield from _function(value.py_func, seen)
    elif isinstance(value, type):
        yield f"{value.__module__}.{value.__qualname__} {getattr(value, '_fields', '')}"
        members = [*value] if isinstance(value, EnumMeta) else getattr(value, "_field_defaults", ())  # type: ignore[var-annotated]
        yield from _describe(members, seen)
    elif callable(value) and _is_library(getattr(value, "__module__", None)) and hasattr(value, "__name__"):
        yield f"{value.__module__}.{value.__name__}"
    elif isinstance(function := inspect.unwrap(value), FunctionType):
        yield from _function(function, seen)
        # Numba compiles a plain function through its overloads, which nothing leads to but their file.
        with suppress(OSError, TypeError):
            yield inspect.getsource(inspect.getmodule(function))  # type: ignore[arg-type]
    else:
        yield _stable(repr(value))


def _function(function: Any, seen: set[FunctionType]) -> Iterator[str]:
    yield f"{function.__module__}.{function.__code__.co_qualname}"
    if function in seen:
        return
    seen.add(function)
    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    yield from _describe([function.__code__, function.__defaults__, function.__kwdefaults__, cells], seen)
    for code in _nested(function.__code__):
        values = [function.__globals__.get(name) for name in _global_names(code)]
        yield from _describe(values, seen, code.co_names)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _global_names(code: CodeType) -> list[str]:
    """Read off the bytecode, since `dis` would take longer than loading the kernel does."""
    if len(code.co_names) >= 128:  # an index may then span two instructions
        return list(code.co_names)
    instructions = zip(code.co_code[::2], code.co_code[1::2], strict=True)
    indices = {argument >> 1 for operation, argument in instructions if operation == _LOAD_GLOBAL}
    return [code.co_names[index] for index in sorted(indices)]


def _tuple_classes(part: Any) -> Iterator[type]:
    """The name of a numba type leaves out the fields of the named tuples in it."""
    if isinstance(part, types.Type):
        yield from _tuple_classes(part.key)
    elif isinstance(part, tuple):
        for item in part:
            yield from _tuple_classes(item)
    elif isinstance(part, type) and issubclass(part, tuple):
        yield part


def _is_library(module: str | None) -> bool:
    return (module or "").partition(".")[0] in _LIBRARIES


def _stable(text: str) -> str:
    if " at 0x" in text:
        raise ValueError(f"{text} is not the same from run to run")
    return text
