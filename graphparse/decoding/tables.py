"""A user's arrays of scores, dense or sparse, checked and read alike."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from graphparse.errors import InputError

MAX_PARTS = 25_000_000  # as many as 250 words have with nothing forbidden
LARGEST = 1e100  # sums of scores, and the multipliers that grow to match them, must not overflow


class Table(NamedTuple):
    """A dense one has no keys. A sparse one has sorted flat indices, and `absent` wherever they are not."""

    shape: tuple[int, ...]
    values: np.ndarray
    keys: np.ndarray | None = None
    absent: float = 0.0

    def at(self, *indices: Any) -> np.ndarray:
        if self.keys is None:
            return self.values[indices].astype(np.float64)
        wanted = np.ravel_multi_index(indices, self.shape)
        found = np.searchsorted(self.keys, wanted)
        return np.where(
            np.append(self.keys, -1)[found] == wanted, np.append(self.values, 0)[found], self.absent
        )

    def finite(self) -> tuple[np.ndarray, ...]:
        """The indices of the entries that are there and are not -inf."""
        if self.keys is None:
            return np.nonzero(self.values > -np.inf)
        return np.unravel_index(self.keys[self.values > -np.inf], self.shape)


def is_sparse(given: Any) -> bool:
    return hasattr(given, "tocoo")


def as_numbers(name: str, given: Any) -> np.ndarray:
    """A tensor of PyTorch's may be on any device, and part of a computation."""
    try:
        array = np.asarray(given.detach().cpu().double() if hasattr(given, "detach") else given)
    except (ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"{name} is not an array of numbers: {error}") from error
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must hold real numbers, not {array.dtype}")
    return array


def read_table(name: str, given: Any, shapes: list[tuple[int, ...]], absent: float) -> Table:
    """Read an array, a sparse array of SciPy's, or a dictionary by index. It must have one of the shapes."""
    if isinstance(given, Mapping):
        table = _from_mapping(name, given, shapes, absent)
    elif is_sparse(given):
        entries = given.tocoo()
        _check_shape(name, entries.shape, shapes)
        places = getattr(entries, "coords", None) or (entries.row, entries.col)
        table = _sparse(entries.shape, places, as_numbers(name, entries.data), absent)
    else:
        array = as_numbers(name, given)
        _check_shape(name, array.shape, shapes)
        table = Table(array.shape, array)
    if len(bad := np.flatnonzero(~(table.values < np.inf))):
        place = np.unravel_index(bad[0] if table.keys is None else table.keys[bad[0]], table.shape)
        value = "NaN" if np.isnan(table.values.flat[bad[0]]) else "+inf"
        raise InputError(f"{name}{list(map(int, place))} is {value}; a score is a number, or -inf to forbid")
    if table.values.dtype.itemsize > 4 and (np.isfinite(table.values) & (abs(table.values) > LARGEST)).any():
        raise InputError(f"{name} has a score beyond ±{LARGEST:g}; to forbid a part, use -inf")
    return table


def check_parts(parts: int) -> None:
    if parts > MAX_PARTS:
        raise InputError(
            f"{parts:,} second-order parts is past the limit of {MAX_PARTS:,}: forbid more arcs "
            "or, if there are any, more labels and categories"
        )


def _check_shape(name: str, shape: tuple[int, ...], shapes: list[tuple[int, ...]]) -> None:
    if shape not in shapes:
        raise InputError(f"{name} must have shape {' or '.join(map(str, shapes))}, not {shape}")


def _from_mapping(name: str, given: Mapping, shapes: list[tuple[int, ...]], absent: float) -> Table:
    keys = as_numbers(f"the keys of {name}", list(given)) if given else np.empty((0, len(shapes[0])), int)
    values = as_numbers(name, list(given.values()))
    for shape in shapes:
        fits = keys.shape[1:] == (len(shape),) and keys.dtype.kind in "iu" and values.ndim == 1
        if fits and ((keys >= 0) & (keys < shape)).all():
            return _sparse(shape, tuple(keys.T), values, absent)
    raise InputError(f"{name} must map indices within the shape {' or '.join(map(str, shapes))} to numbers")


def _sparse(shape: tuple[int, ...], places: Any, values: np.ndarray, absent: float) -> Table:
    """Repeated entries add up, as they do in SciPy."""
    keys, entry = np.unique(np.ravel_multi_index(places, shape), return_inverse=True)
    return Table(shape, np.bincount(entry, values.astype(np.float64), len(keys)), keys, absent)
