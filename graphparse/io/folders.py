"""Which files a folder stands for, and the numbered sections of a treebank."""

import os
import re
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from graphparse.documents.document import Document, sentences
from graphparse.errors import GraphparseError, InputError, SettingsError, warn
from graphparse.files.atomic import PathLike, identity
from graphparse.files.compression import COMPRESSIONS, compression_suffix, unzipped
from graphparse.files.source import NoTextError, Source
from graphparse.graph import Graph
from graphparse.io.registry import FORMATS, READABLE, Format, by_extension, named
from graphparse.io.sniffing import format_of

Sections = str | int | Iterable[int]

PARTNERS = {"auto": "parg", "parg": "auto"}  # each is read along with the other

_PLAIN = re.compile(r"|\.(?:txt|text|raw|\d.*|.* .*)")  # some are no extensions, as in notes.2024-03
_PAPERWORK = re.compile(r"\..*|(?:.*[-_])?(?:README|LICEN[CS]E|COPYING)(?:-[A-Z]+)?(?:\.txt|\.md)?")
_CLUTTER = re.compile(r"\._.*|\.[^.]*|~\$.*|_SUCCESS|_(?:common_)?metadata|\..*\.crc")  # not worth a warning
_TREEBANKS = (".auto", ".parg", ".conllu", ".conll", ".sdp", ".ccg", ".pmb", ".mrg", ".xml")
_UNMARKED = ("lines", "tokens", "tagged", "sdp", "pmb", "prolog")
# What is near the start of a table of facts or of arcs, and of other output of a parser.
_OUR_TABLE = re.compile("subject_head.*object_head|predicate_word.*argument_word")
_OUR_GRAPHS = re.compile(r'"decoding": ?\{|"arcs": ?\[.*"document":|(?m:^# basic_tree = )|PARSER=graphparse')
_SOURCE = re.compile(r'"source": ?"(?:[^"]*[/\\])?([^"]*)"')
_SECTION = re.compile(r"(?i)(?:wsj_|gmb_p|p(?=\d\d(?:$|_?d))|2(?=\d{7}$)|(?=\d\d$))(\d\d)")


def corpus_files(
    sources: PathLike | Iterable[PathLike],
    format: str | None = None,
    sections: Sections | None = None,
    *,
    exclude: Iterable[PathLike] = (),
    documents: bool = False,
    column: str | None = None,
) -> list[Path]:
    """List the files that `graphparse.read` opens, and warn of a folder's other files.

    Args:
        sources: Files and folders.
        format: The only format to take from a folder.
        sections: The treebank sections to keep, such as "02-21".
        exclude: Files or folders that no folder stands for.
        documents: Take a folder's texts, tables and pages even if it has a treebank.
        column: The column or key that a table must have. It implies `documents`.

    Returns:
        The files, in the order in which they are read.

    Raises:
        InputError: A source is missing, or a folder has nothing to read.
    """
    chosen, wanted = parse_sections(sections), named(format, READABLE) if format else None
    excluded = {identity(each, 1) for each in listed(exclude)} - {None}
    as_corpus, files = chosen is not None or not (documents or column), []
    for source in listed(sources):
        if not os.path.exists(source):  # noqa: PTH110 (Path.exists raises on a name that is too long)
            raise InputError("no such file or folder", source)
        if not (path := Path(source)).is_dir():
            files.append(path)
            continue
        found, left_out = choose_files(path, wanted, excluded, as_corpus, column)
        others = _count(left_out, path)
        if not found:
            raise InputError(f"the folder has no {format or 'corpus'} files, only {others}", path)
        if left_out:
            warn(f"{path}: left out {others}; to read such a file, name it")
        if not (found := [file for file in found if chosen is None or section_of_file(file) in chosen]):
            raise InputError("the folder has no files in the chosen sections", path)
        files += found
    return files


def listed(things: Any) -> list[Any]:
    """One name, path or stream as a list, or many as they are."""
    single = isinstance(things, str | bytes) or hasattr(things, "read") or not isinstance(things, Iterable)
    return [things] if single else list(things)


def _count(files: list[Path], folder: Path) -> str:
    names = [str(file.relative_to(folder)) for file in files[:3]] + (["..."] if len(files) > 3 else [])
    return f"{len(files):,} file{'' if len(files) == 1 else 's'} ({', '.join(names)})"


def choose_files(
    folder: Path,
    wanted: Format | None,
    excluded: Collection[object] = (),
    as_corpus: bool = False,
    column: str | None = None,
) -> tuple[list[Path], list[Path]]:
    """The files that a folder stands for, and those that it leaves out. `excluded` holds identities."""
    files = list(_walk(folder, excluded))
    others = [file for file in files if not _PAPERWORK.fullmatch(file.name)]
    rows = {file: row for file in others if (row := by_extension(file))}
    known = [file for file, row in rows.items() if row.reader and row.reader == (wanted or row).reader]
    if wanted:
        found = [file for file in known if _has_text(file, column)] or [f for f in others if f not in rows]
    else:
        found = _sources([file for file in others if _has_text(file, column)], as_corpus)
        found = found if as_corpus else _without_copies(found, column)
    found = found or known  # reading them will say what they lack
    partners = {companion(file, kind) for file in found if (kind := PARTNERS.get(_suffix(file)[1:]))}
    used = {file.absolute() for file in found} | partners
    return found, [file for file in files if file.absolute() not in used]


def _walk(folder: Path, excluded: Collection[object]) -> Iterator[Path]:
    def included(parent: str, names: list[str]) -> list[str]:
        return sorted(name for name in names if not excluded or identity(Path(parent, name)) not in excluded)

    def refuse(error: OSError) -> None:
        raise InputError(f"cannot read: {error.strerror}", error.filename)

    seen = set()
    for parent, folders, names in os.walk(folder, onerror=refuse, followlinks=True):
        real = Path(parent).resolve()
        if real in seen:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = [name for name in included(parent, folders) if not name.startswith(".")]
        for file in (Path(parent, name) for name in included(parent, names) if not _CLUTTER.fullmatch(name)):
            # Spark and others keep unfinished work under names such as _temporary.
            if _suffix(file) != ".parquet" or all(part[0] != "_" for part in file.relative_to(folder).parts):
                yield file


def _suffix(file: Path) -> str:
    return unzipped(file).suffix.lower()


def _sources(files: list[Path], as_corpus: bool) -> list[Path]:
    """Of files that can be read, those that are not another form of one of the others."""
    arcs = {companion(file, "parg") for file in files if _suffix(file) == ".auto"}
    layered = {_stem(file) for file in files if ".der.xml" in file.name.lower()}  # as the GMB's en.tok is
    files = [file for file in files if file.absolute() not in arcs]
    files = [file for file in files if _suffix(file) == ".xml" or _stem(file) not in layered]
    names, ours = {file.name for file in files}, set(filter(is_ours, files))
    texts = {file for file in files if not (row := by_extension(file)) or row.has_documents} - ours
    treebanks = set(filter(_is_treebank, set(files) - texts - ours)) if as_corpus else set()

    def is_source(file: Path) -> bool:
        if file not in ours:
            return not treebanks or file in treebanks or not (file in texts or _suffix(file) == ".json")
        if source := _SOURCE.search(_opening(file)):
            return source[1] == file.name or source[1] not in names
        return as_corpus or not texts

    return list(filter(is_source, files))


def _without_copies(files: list[Path], column: str | None) -> list[Path]:
    """Output such as tokens has no place for a mark. It is known by having only the texts' sentences."""
    made = {file for file in files if (row := by_extension(file)) and row.name in _UNMARKED}
    texts = [file for file in files if file not in made] if made else []

    def is_copy(file: Path) -> bool:
        first = next(_sentences([file], column), "")
        originals = _sentences(texts[places.get(first, len(texts)) :], column)
        return first != "" and all(sentence in originals for sentence in _sentences([file], column))

    with warnings.catch_warnings(action="ignore"):
        places = {next(_sentences([file], column), ""): at for at, file in reversed(list(enumerate(texts)))}
        return [file for file in files if not (file in made and is_copy(file))]


def _sentences(files: list[Path], column: str | None) -> Iterator[str]:
    """The letters between stops, which a record has alike whether or not it was split into sentences."""
    for source in (Source(file, documents=True, column=column) for file in files if file.is_file()):
        with suppress(GraphparseError):  # a fault is for the reading to report
            for item in format_of(source)[0].read(source):
                graphs = sentences(item, (), source.notices) if isinstance(item, Document) else [item]
                text = ".".join("".join(each.words) for each in graphs if isinstance(each, Graph))
                yield from re.findall(r"\w+", re.sub(r"[^\w.!?]", "", text))


def _stem(file: Path) -> Path:
    return file.with_name(file.name.partition(".")[0])


def _is_treebank(file: Path) -> bool:
    return _suffix(file) in _TREEBANKS or re.search(r'"arcs":\s*\[\s*\{', _opening(file)) is not None


def _has_text(file: Path, column: str | None) -> bool:
    """Anything may be JSON, XML, Prolog or a table, so there the content decides."""
    suffix, row = _suffix(file), by_extension(file)
    if row is None and not _PLAIN.fullmatch(suffix):
        return False
    if suffix == ".pl":
        return re.search(r"(?m)^\s*ccg\(|\bccg/2", _opening(file)) is not None
    row, source = row or FORMATS["text"], Source(file, documents=True, column=column)
    if row.name not in ("text", "jsonl", "gmb", "csv", "tsv", "parquet", "xlsx") or not file.is_file():
        return row.reader is not None
    try:
        with warnings.catch_warnings(action="ignore"):
            first = next(row.read(source), None)
    except GraphparseError as error:
        first = error  # most faults are for the reading to report
    is_binary = isinstance(first, InputError) and b"\0\0\0\0" in source.head
    return not (isinstance(first, NoTextError) or is_binary or _OUR_TABLE.search(_opening(file)))


def is_ours(file: Path) -> bool:
    """Whether it is marked as the output of `parse` or `extract`."""
    opening = _opening(file)
    return bool(_OUR_TABLE.search(opening) or _OUR_GRAPHS.search(opening))


def _opening(file: Path) -> str:
    """The first lines. For Parquet it is the last bytes, which name its columns."""
    with suppress(InputError, OSError):
        if file.suffix.lower() == ".parquet":
            with file.open("rb") as stream:
                stream.seek(max(0, file.stat().st_size - (1 << 16)))
                return stream.read().decode("latin-1").replace("\n", " ")
        return "\n".join(islice(Source(file).peek(), 10)) if file.is_file() else ""
    return ""


def companion(path: Path | None, kind: str) -> Path | None:
    """The "auto" or "parg" file of the same name, beside `path` or in CCGbank's parallel folder."""
    if path is None:
        return None
    path = path.absolute()
    folders, parts = [path.parent], path.parent.parts
    for depth, part in enumerate(parts):
        if part.lower() in ("auto", "parg"):
            folders += [Path(*parts[:depth], name, *parts[depth + 1 :]) for name in (kind.upper(), kind)]
    endings = dict.fromkeys([compression_suffix(path), "", *COMPRESSIONS, *map(str.upper, COMPRESSIONS)])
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
