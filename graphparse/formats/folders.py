"""Which files a folder stands for, and the numbered sections of a treebank."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from graphparse.errors import InputError, SettingsError
from graphparse.files import PathLike
from graphparse.formats.registry import READABLE, Format, by_extension, named, unzipped

Sections = str | int | Iterable[int]

_PAPERWORK = re.compile(r"(?i)(?<![a-z])(readme|licen[cs]e|copying|changelog)(?![a-z])")
_SECTION = re.compile(r"(?i)(?:wsj_|gmb_p|p(?=\d\d(?:$|_?d))|2(?=\d{7}$)|(?=\d\d$))(\d\d)")


def corpus_files(
    sources: PathLike | Iterable[PathLike], format: str | None = None, sections: Sections | None = None
) -> list[Path]:
    """List the files that reading `sources` opens, in order. A folder stands for its corpus files."""
    wanted = named(format, READABLE) if format else None
    chosen = parse_sections(sections)
    files: list[Path] = []
    for source in [sources] if isinstance(sources, str | os.PathLike) else sources:
        path = Path(source)
        if not os.path.exists(source):  # noqa: PTH110 (Path.exists raises on a name that is too long)
            raise InputError("no such file or folder", source)
        if not path.is_dir():
            files.append(path)
            continue
        found = _corpus(list(_walk(path)), wanted)
        if not found:
            raise InputError(f"the folder has no {format or 'corpus'} files", path)
        if chosen is not None:
            found = [file for file in found if section_of_file(file) in chosen]
            if not found:
                raise InputError("the folder has no files in the chosen sections", path)
        files += found
    return files


def _walk(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise InputError(f"cannot read: {error.strerror}", error.filename)

    seen = set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        real = Path(parent).resolve()
        if real in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if not name.startswith(".") and not _PAPERWORK.search(name):
                yield Path(parent, name)


def _corpus(files: list[Path], wanted: Format | None) -> list[Path]:
    """Files whose extension names a format. Only when there are none do plain files count."""
    formats = {file: by_extension(file) for file in _less_other_layers(files, wanted)}
    if wanted:
        known = [file for file, row in formats.items() if row and row.reader == wanted.reader]
        return known or [file for file, row in formats.items() if row is None]
    known = [file for file, row in formats.items() if row and row.reader]
    arcs = {companion(file, "parg") for file in known if unzipped(file).suffix.lower() == ".auto"}
    plain = [file for file in files if unzipped(file).suffix.lower() in ("", ".txt", ".text", ".raw")]
    return [file for file in known if file.absolute() not in arcs] or plain


def _less_other_layers(files: list[Path], wanted: Format | None) -> list[Path]:
    """The GMB ships each document as en.der.xml, en.drs.xml, en.tok and more. The first is the treebank."""
    if wanted and wanted.name != "gmb":
        return files
    derivations = {file for file in files if unzipped(file).name.lower().endswith(".der.xml")}
    documents = {(file.parent, file.name.partition(".")[0]) for file in derivations}
    return [f for f in files if f in derivations or (f.parent, f.name.partition(".")[0]) not in documents]


def companion(path: Path, kind: str) -> Path | None:
    """The "auto" or "parg" file of the same name, beside `path` or in CCGbank's parallel folder."""
    path = path.absolute()
    folders, parts = [path.parent], path.parent.parts
    for depth, part in enumerate(parts):
        if part.lower() in ("auto", "parg"):
            folders += [Path(*parts[:depth], name, *parts[depth + 1 :]) for name in (kind.upper(), kind)]
    endings = ("", ".gz", ".GZ") if unzipped(path) == path else (".gz", ".GZ", "")
    names = [f"{unzipped(path).stem}.{case}{end}" for end in endings for case in (kind, kind.upper())]
    candidates = (folder / name for folder in folders for name in names)
    return next((file for file in candidates if file != path and file.is_file()), None)


def parse_sections(sections: Sections | None) -> frozenset[int] | None:
    """Read a choice such as "02-21" or "00,23"."""
    if sections is None:
        return None
    if not isinstance(sections, str | int):
        sections = ",".join(map(str, sections))
    chosen: set[int] = set()
    for part in str(sections).split(","):
        match = re.fullmatch(r"\s*(\d\d?)(?:\s*[-–]\s*(\d\d?))?\s*", part)
        numbers = range(int(match[1]), int(match[2] or match[1]) + 1) if match else None
        if not numbers:
            raise SettingsError(f"sections look like 02-21 or 00,23, not {sections!r}")
        chosen.update(numbers)
    return frozenset(chosen)


def section_of(name: str) -> int | None:
    """The section in a name such as wsj_0231.4, 20231004, p02 or 02."""
    match = _SECTION.match(name)
    return int(match[1]) if match else None


def section_of_file(path: Path) -> int | None:
    folders = [part for part in reversed(path.absolute().parts[-3:-1]) if len(part) <= 3]
    sections = map(section_of, [unzipped(path).stem, *folders])
    return next((section for section in sections if section is not None), None)
