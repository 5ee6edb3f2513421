"""How kernels are compiled: on first use, free of the GIL, and cached on disk where that is possible."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils
from numba.core.registry import CPUDispatcher

from treeconv.cache import KernelCache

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
    """A piece of a kernel. It has no entry from Python, which may take longer to compile than it does."""
    return _piece(function)


def spliced(function: Function) -> Function:
    """A piece that is compiled only within its caller. That is quicker if it takes dozens of arrays."""
    return _piece(function, inline="always")


def _piece(function: Function, **options: Any) -> Function:
    piece: Any = _compile(function, _nrt=False, forceinline=True, no_cpython_wrapper=True, **options)
    if isinstance(piece, CPUDispatcher):
        piece.__class__ = _Piece
    return cast(Function, piece)


class _Piece(CPUDispatcher):
    """A call from Python goes to a copy that has an entry."""

    @cached_property
    def _copy(self) -> Callable[..., Any]:
        return kernel(self.py_func)

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self._copy(*arguments, **keywords)


def _compile(function: Function, **options: Any) -> Function:
    # Left unsaid, `fastmath` would come from whichever function called first, and be cached for all others.
    options |= {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "fastmath": False}
    dispatcher: Any = numba.njit(**options)(function)
    if not numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        dispatcher._cache = KernelCache(dispatcher)
    return cast(Function, dispatcher)


def prefetch(array: np.ndarray, index: Any) -> None:
    """Start fetching an element of a flat array into the cache, and go on. It is only a hint."""


@numba.extending.type_callable(prefetch)
def _type_prefetch(_: Any) -> Any:
    return lambda array, index: numba.void


@numba.extending.lower_builtin(prefetch, numba.types.Array, numba.types.Integer)
def _lower_prefetch(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    index = context.cast(builder, arguments[1], signature.args[1], numba.intp)
    given = [builder.bitcast(builder.gep(data, [index]), cgutils.voidptr_t), *map(cgutils.int32_t, (0, 3, 1))]
    kind = ir.FunctionType(ir.VoidType(), [each.type for each in given])
    builder.call(builder.module.declare_intrinsic("llvm.prefetch", [cgutils.voidptr_t], kind), given)
    return context.get_dummy_value()
