"""Which files a folder stands for, and the numbered sections of a treebank."""

import json
import os
import re
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from graphparse.documents.columns import NoTextError
from graphparse.errors import GraphparseError, InputError, SettingsError, warn
from graphparse.files.atomic import PathLike, identity
from graphparse.files.compression import COMPRESSIONS, compression_suffix, unzipped
from graphparse.files.source import Source
from graphparse.io.registry import FORMATS, READABLE, Format, by_extension, named

Sections = str | int | Iterable[int]

PARTNERS = {"auto": "parg", "parg": "auto"}  # each is read along with the other

_PLAIN = ("", ".txt", ".text", ".raw")
_TABLES = (".csv", ".tsv", ".parquet")
_JSON = FORMATS["jsonl"].extensions
_OUR_SOURCE = r'"arcs": \[.*"source": ("(?:[^"\\]|\\.)*"), "document": '
_OUR_COLUMNS = "subject_head.*object_head|predicate_word.*argument_word"
_FOOTER = 1 << 16  # bytes
_TREEBANKS = (".auto", ".parg", ".conllu", ".conll", ".sdp", ".ccg", ".pmb", ".mrg")
_PAPERWORK = re.compile(
    r"(?i:[\d_]*(?:readme|licen[cs]e|copying|changelog))|README[-_].*|LICEN[CS]E-.*|.*[-_](?:README|LICEN[CS]E)"
)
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
    """List the files that reading `sources` opens, in order.

    A folder stands for its corpus files, never those in or under `exclude`. A warning counts its other files.
    Its tables and pages count only if it has no treebank, or `documents` or a `column` is asked for.
    """
    wanted = named(format, READABLE) if format else None
    chosen = parse_sections(sections)
    excluded = {identity(path, 1) for path in _listed(exclude)} - {None}
    files: list[Path] = []
    for source in _listed(sources):
        path = Path(source)
        if not os.path.exists(source):  # noqa: PTH110 (Path.exists raises on a name that is too long)
            raise InputError("no such file or folder", source)
        if not path.is_dir():
            files.append(path)
            continue
        found, left_out = choose_files(path, wanted, excluded, documents or column is not None, column)
        if not found:
            others = f", only {_some(left_out, path)}" if left_out else ""
            raise InputError(f"the folder has no {format or 'corpus'} files{others}", path)
        if left_out:
            reason = _reason(found, left_out, path) if wanted is None else ""
            warn(f"{path}: left out {_some(left_out, path)}{reason}; to read such a file, name it")
        if chosen is not None:
            found = [file for file in found if section_of_file(file) in chosen]
            if not found:
                raise InputError("the folder has no files in the chosen sections", path)
        files += found
    return files


def _listed(paths: PathLike | Iterable[PathLike]) -> Iterable[PathLike]:
    return [paths] if isinstance(paths, str | os.PathLike) else paths


def _some(files: list[Path], folder: Path) -> str:
    """Those that may be missed are named first."""
    first = sorted(files, key=lambda file: (_is_paperwork(file), _suffix(file) not in _PLAIN))[:3]
    names = ", ".join(str(file.relative_to(folder)) for file in first) + ", ..." * (len(files) > 3)
    return f"{len(files):,} file{'s' * (len(files) > 1)} ({names})"


def _reason(found: list[Path], left_out: list[Path], folder: Path) -> str:
    """An earlier run's output counts as a treebank, which a user would not guess."""
    has_text = any(_suffix(file) in _PLAIN and not _is_paperwork(file) for file in left_out)
    bank = next(filter(_is_treebank, found), None) if has_text else None
    return f", since {bank.relative_to(folder)} makes the folder a treebank" if bank else ""


def choose_files(
    folder: Path,
    wanted: Format | None,
    excluded: Collection[object] = (),
    documents: bool = False,
    column: str | None = None,
) -> tuple[list[Path], list[Path]]:
    """The files that a folder stands for, and those that it leaves out. `excluded` holds identities."""
    files = list(_walk(folder, excluded))
    candidates = [file for file in files if not _is_paperwork(file)]
    found = _corpus(_less_other_layers(candidates, wanted), wanted, documents, column)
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
        for name in included(parent, names):
            is_clutter = name.startswith("._") or (name.startswith(".") and not Path(name).suffix)
            if not is_clutter:  # such as .DS_Store, which is not worth a warning
                yield Path(parent, name)


def _suffix(file: Path) -> str:
    return unzipped(file).suffix.lower()


def _is_paperwork(file: Path) -> bool:
    stem = file.name.partition(".")[0]
    return not stem or (_PAPERWORK.fullmatch(stem) is not None and _suffix(file) not in _TREEBANKS)


def _corpus(files: list[Path], wanted: Format | None, documents: bool, column: str | None) -> list[Path]:
    """Beside a treebank, plain files would be its notes or its raw text, and so would tables and pages."""
    formats = {file: row for file in files if (row := by_extension(file))}
    known = [file for file, row in formats.items() if row.reader and (wanted or row).reader == row.reader]
    chosen = {file for file in known if not _is_other_data(file, documents, column)}
    if documents:
        names = {file.name for file in files}
        chosen = {file for file in chosen if (name := _parsed_from(file)) == file.name or name not in names}
    if wanted:
        return [file for file in known if file in chosen] or [f for f in files if f not in formats] or known
    arcs = {companion(file, "parg") for file in known if _suffix(file) == ".auto"}
    chosen = {file for file in chosen if file.absolute() not in arcs}
    plain = [file for file in files if _suffix(file) in _PLAIN and not (documents and is_our_table(file))]
    pages = {file for file in chosen if formats[file].has_documents}
    if not ((plain or pages) and any(map(_is_treebank, chosen - pages))):
        chosen.update(plain)
    elif not documents:
        chosen -= pages
    return [file for file in files if file in chosen] or known


def _is_treebank(file: Path) -> bool:
    return _suffix(file) in (*_TREEBANKS, ".xml") or _starts_with(file, r'"arcs":\s*\[\s*\{')


def _parsed_from(file: Path) -> str | None:
    """For the output of `parse`, the name of its first input. Beside that, it would give each fact twice."""
    if _suffix(file) in _JSON and (match := _near_start(file, _OUR_SOURCE)):
        with suppress(ValueError):
            return Path(json.loads(match[1])).name
    return None


def _is_other_data(file: Path, documents: bool, column: str | None) -> bool:
    """Anything may be JSON, XML, Prolog or a table, so there the content decides."""
    if _suffix(file) in (*_TABLES, *_JSON) and is_our_table(file):
        return True
    if _suffix(file) == ".json":
        if _starts_with(file, rf'^\s*(?:\[?\s*\{{.*)?"(?:words|text|{re.escape(column or "text")})"\s*:'):
            return False
        return not documents or not _has_text(file, column, records=2)
    if _suffix(file) in _TABLES:
        return not _has_text(file, column, records=0)
    if _suffix(file) == ".pl":
        return not _starts_with(file, r"^\s*ccg\(|\bccg/2")
    return _suffix(file) == ".xml" and not (
        ".der." in file.name.lower() or _starts_with(file, "<xdrs-output")
    )


def is_our_table(file: Path) -> bool:
    """Whether it has the columns of a table of facts, or of arcs. Parquet names them in its last bytes."""
    if file.suffix.lower() != ".parquet":
        return _starts_with(file, _OUR_COLUMNS)
    with suppress(OSError), file.open("rb") as stream:
        stream.seek(max(0, file.stat().st_size - _FOOTER))
        return re.search(_OUR_COLUMNS.encode(), stream.read(), re.DOTALL) is not None
    return False


def _has_text(file: Path, column: str | None, records: int) -> bool:
    """Whether it has so many records, and a column of text. Any other fault is for the reading to report."""
    row, source = by_extension(file), Source(file, documents=True, column=column)
    try:
        with warnings.catch_warnings(action="ignore"):
            return row is not None and len(list(islice(row.read(source), max(records, 1)))) >= records
    except NoTextError:
        return False
    except GraphparseError:
        return not records


def _starts_with(file: Path, pattern: str) -> bool:
    return _near_start(file, pattern) is not None


def _near_start(file: Path, pattern: str) -> re.Match[str] | None:
    with suppress(InputError):
        lines = islice(Source(file).peek(), 10) if file.is_file() else ()
        return next(filter(None, (re.search(pattern, line) for line in lines)), None)
    return None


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
