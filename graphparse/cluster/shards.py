"""One output file for each input file: its name, and the receipt which shows that it is up to date."""

import hashlib
import json
import os
import re
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from graphparse.errors import InputError, SettingsError
from graphparse.files.atomic import atomic_write
from graphparse.files.compression import compression_suffix, unzipped
from graphparse.io.protection import protect_inputs
from graphparse.io.reading import Input
from graphparse.io.registry import FORMATS
from graphparse.io.writing import written_files
from graphparse.parsing.jobs import Product
from graphparse.parsing.parser import Parser

RECEIPTS = ".graphparse"  # hidden, so that the output folder reads as a corpus
_UNFINISHED = re.compile(r"\.(.+)\.[0-9a-f]{8}\.tmp")  # as `atomic_write` names its temporary files


@dataclass(frozen=True)
class Shard:
    source: Path
    name: str  # of the source, as the user gave it
    target: Path
    receipt: Path


@dataclass(frozen=True)
class Recipe:
    """Everything but the input that decides what a shard holds."""

    model: str  # a digest
    version: str
    input: Input  # with no files
    product: Product

    def described(self) -> dict[str, Any]:
        made = {"reading": vars(self.input), type(self.product).__name__.lower(): asdict(self.product)}  # type: ignore[call-overload]
        return json.loads(json.dumps({"model": self.model, "version": self.version} | made, default=sorted))


def plan(sources: Sequence[Path], folder: Path, recipe: Recipe) -> list[Shard]:
    """Mirror the files below the sources' common folder. The old extension stays, so names stay distinct."""
    to, files = recipe.product.format, dict[Path, str]()
    for origin in recipe.input.of(sources).origins:
        files.setdefault(_absolute(Path(str(origin))), str(origin))
    root = os.path.commonpath([_absolute(path if path.is_dir() else path.parent) for path in sources])
    extension = (*FORMATS[to].extensions, f".{to}")[0]
    inputs, folder, shards = {path.resolve() for path in sources}, _absolute(folder), []
    for file, given in files.items():
        compression = file.suffix if compression_suffix(file) and to != "parquet" else ""
        name = f"{unzipped(file).relative_to(root)}{extension}{compression}"
        target = (folder / name).resolve()
        if not inputs.isdisjoint((target, *target.parents)):
            raise SettingsError(f"the output {target} would lie among the input; choose another folder")
        shards.append(Shard(file, given, folder / name, folder / RECEIPTS / name))
    outputs = [path for shard in shards for path in written_files(shard.target, to)]
    protect_inputs(outputs, files, format=recipe.input.format)
    return shards


def make(shard: Shard, recipe: Recipe, parser: Parser) -> int | None:
    """Write a shard and return its count of words, or None if it is up to date.

    A receipt holds the digest of its shard, so no crash between the two writes can vouch for a wrong one.
    """
    receipt = _read_receipt(shard.receipt)
    if shard.source.exists() and not shard.source.is_file():
        raise InputError("a cluster reads files, not pipes or devices", shard.source)
    wanted = {"input": digest(shard.source), **recipe.described()}
    if shard.target.is_file():
        if wanted.items() <= receipt.items() and receipt.get("output") == digest(shard.target):
            return None
        owner = Path(str(receipt.get("source", shard.source)))
        if receipt.get("input") != wanted["input"] and owner.is_file() and not owner.samefile(shard.source):
            raise InputError(f"{shard.target} was made from {owner}; choose another folder", shard.source)
    for path in (shard.target, shard.receipt):
        path.parent.mkdir(parents=True, exist_ok=True)
    words = recipe.product.write(
        replace(recipe.input, origins=[shard.source], name=shard.name), parser, shard.target
    )
    receipt = {"source": str(shard.source), "output": digest(shard.target), **wanted}
    with atomic_write(shard.receipt) as stream:
        stream.write(json.dumps(receipt, indent=1).encode())
    return words


def sweep(shards: Iterable[Shard]) -> None:
    """Remove the temporary files that killed workers left of these shards."""
    names: dict[Path, set[str]] = {}
    for shard in shards:
        for path in (shard.target, shard.receipt):
            names.setdefault(path.parent, set()).add(path.name[:40])
    for folder, ours in names.items():
        for path in folder.glob(".*.tmp"):
            if (match := _UNFINISHED.fullmatch(path.name)) and match[1] in ours:
                path.unlink(missing_ok=True)


def digest(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def model_digest(parser: Parser) -> str:
    with tempfile.TemporaryDirectory() as folder:
        parser.save(path := Path(folder, "model"))
        return digest(path)


def _read_receipt(path: Path) -> dict[str, Any]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _absolute(path: Path) -> Path:
    """Workers have their own working folder. Links stay, so that shards get the names that the user sees."""
    return path.resolve() if ".." in path.parts else path.absolute()
