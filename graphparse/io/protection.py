"""The one guard against an output that would destroy an input. Every command that writes calls it."""

import filecmp
import os
import shutil
import tempfile
import warnings
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import fields
from itertools import islice
from pathlib import Path
from typing import Any

from graphparse.errors import InputError, SettingsError
from graphparse.files.atomic import PathLike, atomic_write, identity
from graphparse.files.compression import unzipped
from graphparse.files.source import Source
from graphparse.graph import ANNOTATION, Graph
from graphparse.io.folders import PARTNERS, choose_files, companion, is_ours
from graphparse.io.reading import read
from graphparse.io.registry import FORMATS, READABLE, Format, by_extension, named
from graphparse.io.sniffing import format_of
from graphparse.io.writing import write, written_files


def protect_inputs(
    outputs: Iterable[PathLike],
    corpora: Iterable[PathLike | None],
    models: Iterable[PathLike | None] = (),
    *,
    format: str | None = None,
    converting: bool = False,
) -> list[Path]:
    """Raise SettingsError if an output is an input, under any name or link.

    Args:
        outputs: The files to be written, as `written_files` lists them. "-" is standard output.
        corpora: Files, folders, or "-" for standard input. An AUTO or PARG file brings its partner.
        models: Other files that are read.
        format: The format that was named for the corpora.
        converting: Return the outputs that are corpora, for `rewrite`, instead of refusing them.
    """
    outputs, corpora = list(outputs), list(corpora)
    if not converting:
        _check_new_partners(outputs, filter(None, corpora))
    existing = {identity(output, 1): output for output in outputs if identity(output, 1)}
    if not existing:
        return []
    for model in filter(None, models):
        if output := existing.get(identity(model, 0)):
            raise SettingsError(f"{_named(output)} would overwrite the model {model}; choose another name")
    wanted = named(format, READABLE) if format else None
    paired = any(
        unzipped(Path(output).resolve()).suffix.lower()[1:] in PARTNERS for output in existing.values()
    )
    threatened = []
    for corpus in filter(None, corpora):
        is_folder = corpus != "-" and os.path.isdir(corpus)  # noqa: PTH112 (Path.is_dir raises on a long name)
        files = _in_folder(Path(corpus), wanted, existing, converting) if is_folder else [Path(corpus)]
        for file in [*files, *(_partners(files, wanted) if paired else ())]:
            if (output := existing.get(identity("-" if corpus == "-" else file, 0))) is None:
                continue
            if output == "-" or not converting:
                name = "on standard input" if corpus == "-" else file
                advice = "choose another name" + ", or remove it if an earlier run wrote it" * is_folder
                raise SettingsError(f"{_named(output)} would overwrite the corpus {name}; {advice}")
            threatened.append(Path(output))
    return list(dict.fromkeys(threatened))


def _check_new_partners(outputs: list[PathLike], corpora: Iterable[PathLike]) -> None:
    """A PARG file that appears beside an AUTO file takes the place of its arcs."""

    def place(path: PathLike) -> tuple[Path, str, str]:
        plain = unzipped(Path(path))
        return plain.parent.resolve(), plain.stem, plain.suffix.lower()

    new = {place(output) for output in outputs if not identity(output, 1)}
    for corpus in corpora:
        folder, stem, suffix = place(corpus)
        if suffix == ".auto" and (folder, stem, ".parg") in new:
            raise SettingsError(f"the output's PARG file would give {corpus} other arcs; choose another name")


def _named(output: PathLike) -> str:
    return "standard output" if output == "-" else f"the output {output}"


def _in_folder(folder: Path, format: Format | None, outputs: dict[Any, Any], converting: bool) -> list[Path]:
    """A folder never includes the output, but one of its own files must not pass for an earlier run's."""
    others = choose_files(folder, format, outputs)[0]
    kinds = {unzipped(file).suffix.lower() for file in others}

    def is_corpus(file: Path) -> bool:
        row = by_extension(file)
        if converting or not kinds or (row and (row.has_documents or row.name == "jsonl")):
            return True
        with suppress(InputError), warnings.catch_warnings(action="ignore"):
            if any(ANNOTATION in graph.extra for graph in islice(read(file), 1)):
                return True
        return unzipped(file).suffix.lower() in kinds

    written = [file for file in choose_files(folder, format)[0] if identity(file) in outputs]
    return others + [
        file for file in written if file.stat().st_size and not is_ours(file) and is_corpus(file)
    ]


def _partners(files: list[Path], format: Format | None) -> Iterator[Path]:
    for file in filter(identity, files):
        with suppress(InputError):
            kind = PARTNERS.get((format or format_of(Source(file))[0]).name)
            if kind and (partner := companion(file, kind)):
                yield partner


def rewrite(
    graphs: Iterable[Graph],
    target: Path,
    to: str,
    inputs: list[Path],
    format: str | None,
    encoding: str | None,
) -> None:
    """Write over `inputs`, which are of `format` and `encoding`, only if all that they hold reads back."""
    with tempfile.TemporaryDirectory() as folder:
        write(graphs, Path(folder, target.name), to)
        drafts = {path: Path(folder, path.name) for path in map(Path, written_files(target, to))}
        for path in inputs:
            stated = format if path == target and format not in PARTNERS else None
            if not _survives(path, stated, encoding, drafts[path], to if path == target else "parg"):
                raise SettingsError(
                    f"converting {path} onto itself would lose part of it; choose another name"
                )
        for path, draft in drafts.items():
            with draft.open("rb") as source, atomic_write(path) as stream:
                shutil.copyfileobj(source, stream)


def _survives(old: Path, format: str | None, encoding: str | None, new: Path, to: str) -> bool:
    """The files are read as streams, so that neither takes anything from a partner."""
    if filecmp.cmp(old, new, shallow=False):
        return True
    with suppress(InputError), warnings.catch_warnings(action="ignore"):
        row = named(format, READABLE) if format else format_of(Source(old, encoding))[0]
        # A reader passes over what no writer could put back, and respells a meaning bank's derivations.
        if row.renderer and not row.derived_arcs and FORMATS[to].reader:
            with old.open("rb") as before, new.open("rb") as after:
                written = read(after, to)
                graphs = read(before, row.name, encoding=encoding)
                return all(any(_holds(each, graph) for each in written) for graph in graphs)
    return False


def _holds(new: Graph, old: Graph) -> bool:
    for graph in (new, old):
        graph.arcs.sort(key=repr)
    names = (field.name for field in fields(Graph) if field.name != "extra")
    kept = all(getattr(old, name) in (None, [], getattr(new, name)) for name in names)
    return kept and old.extra.items() <= new.extra.items()
