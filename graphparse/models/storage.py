"""Model files: a tree of dataclasses as one zip of JSON and arrays. Opening one runs no code.

    model.json      {"format": 2, "system": NAME, "card": {...}, "model": {FIELD: VALUE, ...}}
    arrays/N.npy    where the JSON has {"array": N}
    zip comment     "graphparse sha256:" and the digest of every byte before the digest

The classes come from the type hints of the code that loads, never from the file. So the fields of
stored dataclasses are the format, and any change to them after a release needs a new version. A class
whose fields changed has `migrations`, each from one version's stored fields to the next one's.
"""

import dataclasses
import hashlib
import io
import json
import types
import typing
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from graphparse.errors import ModelError
from graphparse.files.atomic import PathLike, atomic_write

FORMAT = 2
MAX_BYTES = 8 << 30  # unpacked
_SEAL, _DIGITS = b"graphparse sha256:", 64
_INDEX = "model.json"

Migration = Callable[[dict[str, Any]], dict[str, Any]]


def save(path: PathLike, system: str, card: dict[str, Any], model: Any) -> None:
    """Write a model. Equal models give equal bytes."""
    arrays: list[np.ndarray] = []
    index = {"format": FORMAT, "system": system, "card": card, "model": _flatten(model, arrays)}
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(zipfile.ZipInfo(_INDEX), json.dumps(index, indent=1), zipfile.ZIP_DEFLATED)
        for number, array in enumerate(arrays):
            entry = zipfile.ZipInfo(f"arrays/{number}.npy")
            # Only small integers shrink enough to repay the time.
            entry.compress_type = zipfile.ZIP_DEFLATED if array.dtype.kind == "i" else zipfile.ZIP_STORED
            with archive.open(entry, "w", force_zip64=array.nbytes > 1 << 30) as member:
                np.save(member, array, allow_pickle=False)
        archive.comment = _SEAL + b"0" * _DIGITS
    sealed = buffer.getbuffer()[:-_DIGITS]
    with atomic_write(path) as stream:
        stream.write(sealed)
        stream.write(hashlib.sha256(sealed).hexdigest().encode())


def load(path: PathLike, class_of: Callable[[str], type]) -> tuple[dict[str, Any], Any]:
    """Return the card and the model, whose class `class_of` finds from the system's name."""
    archive, index = _open(path)
    try:
        kind, stored = class_of(index["system"]), _with_arrays(index["model"], archive)
        for version, migrate in getattr(kind, "migrations", {}).items():
            if version >= index["format"]:
                stored = migrate(stored)
        return index["card"], _restore(stored, kind)
    except ModelError as error:
        raise ModelError(error.cause, path) from error
    except (
        ValueError,
        TypeError,
        LookupError,
        AttributeError,
        EOFError,
        RecursionError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        raise ModelError(f"the model's contents are invalid: {error}", path) from error


def too_new(what: str, path: PathLike | None = None) -> ModelError:
    return ModelError(f"the model has {what}; upgrade graphparse to open it", path)


def describe(path: PathLike) -> dict[str, Any]:
    """Return the format version, the system and the card, without building the model."""
    index = _open(path)[1]
    return {"format": index["format"], "system": index["system"], **index["card"]}


def _open(path: PathLike) -> tuple[zipfile.ZipFile, dict[str, Any]]:
    try:
        with Path(path).open("rb") as stream:
            head = stream.read(30 + len(_INDEX))
            if not (head.startswith(b"PK") and head.endswith(_INDEX.encode())):
                raise ModelError("not a graphparse model, or cut short at its very start", path)
            data = head + stream.read()
    except OSError as error:
        raise ModelError(f"cannot open the model: {error.strerror}", path) from error
    if not data[-_DIGITS - len(_SEAL) :].startswith(_SEAL):
        raise ModelError("the model is truncated or altered: it does not end with its checksum", path)
    if hashlib.sha256(memoryview(data)[:-_DIGITS]).hexdigest().encode() != data[-_DIGITS:]:
        raise ModelError("the model is damaged or altered: its checksum does not match", path)
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
            raise ValueError(f"it unpacks to more than {MAX_BYTES >> 30} GB")
        index = json.loads(archive.read(_INDEX))
        newer = index["format"] > FORMAT
        if not newer and not (isinstance(index["system"], str) and isinstance(index["card"], dict)):
            raise ValueError("it has no card")
    except (ValueError, TypeError, KeyError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise ModelError(f"the model's contents are invalid: {error}", path) from error
    if newer:
        raise too_new(f"format {index['format']}", path)
    return archive, index


def _flatten(value: Any, arrays: list[np.ndarray]) -> Any:
    if isinstance(value, np.ndarray):
        arrays.append(value)
        return {"array": len(arrays) - 1}
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value) if field.init}
    if isinstance(value, dict):
        return {key: _flatten(item, arrays) for key, item in value.items()}
    return [_flatten(item, arrays) for item in value] if isinstance(value, list | tuple) else value


def _with_arrays(value: Any, archive: zipfile.ZipFile) -> Any:
    if isinstance(value, list):
        return [_with_arrays(item, archive) if isinstance(item, list | dict) else item for item in value]
    if not isinstance(value, dict):
        return value
    if value.keys() != {"array"} or not isinstance(value["array"], int):
        return {key: _with_arrays(item, archive) for key, item in value.items()}
    with archive.open(f"arrays/{value['array']}.npy") as member:
        array = np.require(np.lib.format.read_array(member, allow_pickle=False), requirements=("C", "W"))
    if array.dtype.kind == "f" and np.isnan(array).any():
        raise ValueError("a weight is NaN")
    return array


def _restore(value: Any, kind: Any) -> Any:
    origin, inner = typing.get_origin(kind), typing.get_args(kind)
    if kind is Any:
        return value
    if origin in (types.UnionType, typing.Union):  # only `X | None`
        return None if value is None else _restore(value, inner[0])
    if kind is np.ndarray:
        if not isinstance(value, np.ndarray):
            raise TypeError(f"expected an array, found {type(value).__name__}")
        return value
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        hints = typing.get_type_hints(kind)
        if unknown := value.keys() - hints.keys():
            raise too_new(f"the unknown field {min(unknown)!r}")
        return kind(**{name: _restore(item, hints[name]) for name, item in value.items()})
    if origin is dict:
        return {key: _restore(item, inner[1]) for key, item in value.items()}
    if origin in (list, tuple):
        if not isinstance(value, list):
            raise TypeError(f"expected a list, found {type(value).__name__}")
        kinds = inner if origin is tuple and inner[-1] is not ... else inner[:1] * len(value)
        return origin(_restore(item, each) for item, each in zip(value, kinds, strict=True))
    if not isinstance(value, (int, float) if kind is float else kind):
        raise TypeError(f"expected {kind.__name__}, found {type(value).__name__}")
    if value != value:
        raise ValueError("a number is NaN")
    return kind(value)
