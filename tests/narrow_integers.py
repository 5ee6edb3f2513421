"""Makes NumPy's default integer 32 bits for our own code, as it is on Windows before NumPy 2.

`python -m tests.narrow_integers parse ...` runs a command so. `pytest -p tests.narrow_integers` runs tests.
It reaches the functions that choose a type for themselves, but not methods such as `astype(int)`.
"""

import sys
from functools import partial
from types import ModuleType

import numpy as np

CHOOSERS = {"append", "arange", "array", "asarray", "concatenate", "cumsum", "empty", "fromiter"}
CHOOSERS |= {"full", "hstack", "ones", "stack", "sum", "where", "zeros"}


def asks_for_64_bits(value):
    if isinstance(value, list | tuple):
        return any(map(asks_for_64_bits, value))
    return value is np.int64 or getattr(value, "dtype", None) == np.int64


def narrowed(function, *arguments, **keywords):
    result = function(*arguments, **keywords)
    if getattr(result, "dtype", None) != np.int64 or asks_for_64_bits([*arguments, *keywords.values()]):
        return result
    narrow = result.astype(np.int32)
    # These look at the values, and take 64 bits where 32 are too few.
    if function.__name__ in ("arange", "array", "asarray", "full") and not np.array_equal(narrow, result):
        return result
    return narrow


class NarrowNumPy(ModuleType):
    def __getattribute__(self, name):
        found = super().__getattribute__(name)
        caller = sys._getframe(1).f_globals.get("__name__", "")  # code that numba generates has none
        if name in CHOOSERS and caller.startswith(("graphparse", "treeconv")):
            return partial(narrowed, found)
        return found


np.__class__ = NarrowNumPy

if __name__ == "__main__":
    from graphparse.cli import main

    sys.exit(main())
