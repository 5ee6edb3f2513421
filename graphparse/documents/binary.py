"""Parquet, Excel, Word and PDF files, each read by the library of an extra."""

import datetime
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from graphparse.documents import html
from graphparse.documents.columns import names_id
from graphparse.documents.document import Document, running_text
from graphparse.documents.records import documents
from graphparse.documents.tables import LOOKAHEAD, Row, is_cover, read_table
from graphparse.errors import GraphparseError, InputError, import_extra, shown, warn
from graphparse.files.source import NoTextError, Source

_BATCH = 256  # rows
_BUFFER = 1 << 20  # bytes; with no buffer a whole group of rows is read at once
_PAGE_NUMBER = re.compile(r"(?a)\A\s*\d{1,4} *(?:\r\n|\Z)|\r\n *\d{1,4}\s*\Z")


@contextmanager
def _opened(source: Source, kind: str) -> Iterator[Any]:
    """The file, with whatever a library raises on a damaged one turned into our own error."""
    if source.path is None or source.is_live:
        raise source.error(f"{kind} keeps its index at its end, so it must come from a file, not a pipe")
    try:
        with source.path.open("rb") as stream:
            yield stream
    except GraphparseError:
        raise
    except Exception as error:
        raise source.error(f"cannot read it as {kind}: {' '.join(str(error).split())}") from error


def read_parquet(source: Source) -> Iterator[Document | InputError]:
    parquet = import_extra("pyarrow.parquet", "parquet")
    with _opened(source, "Parquet") as stream:
        file = parquet.ParquetFile(stream, buffer_size=_BUFFER, pre_buffer=False)
        rows = (row for batch in file.iter_batches(_BATCH, use_threads=False) for row in batch.to_pylist())
        partition = _partition(Path(source.name))
        rows = (row | partition for row in _with_index(rows, file.schema_arrow))
        yield from documents(enumerate(rows, 1), source)


def _with_index(rows: Iterator[dict[str, Any]], schema: Any) -> Iterator[dict[str, Any]]:
    """pandas stores an index as a column or as a range. One with no name is the id, if none else is."""
    unnamed = "index" if any(map(names_id, schema.names)) else "id"
    index = next(iter((schema.pandas_metadata or {}).get("index_columns", ())), None)
    is_range = isinstance(index, dict) and (index["name"], index["start"], index["step"]) != (None, 0, 1)
    for number, row in enumerate(rows):
        if is_range:
            row[str(index["name"] or unnamed)] = index["start"] + number * index["step"]  # type: ignore[index]
        elif "__index_level_0__" in row:
            row.setdefault(unnamed, row.pop("__index_level_0__"))
        yield row


def _partition(path: Path) -> dict[str, Any]:
    """The columns that a data set keeps in the names of its folders, such as year=2024."""
    columns: dict[str, Any] = {}
    for folder in path.absolute().parents:
        name, equals, value = map(unquote, folder.name.partition("="))
        if not equals:
            break
        cell = int(value) if re.fullmatch(r"0|-?[1-9][0-9]{0,8}", value) else value
        columns = {name: None if value == "__HIVE_DEFAULT_PARTITION__" else cell, **columns}
    return columns


def read_workbook(source: Source) -> Iterator[Document | InputError]:
    """Each sheet is a table. If there are several, a column says which, and one with no text is left out."""
    calamine = import_extra("python_calamine", "office")
    with _opened(source, "an Excel workbook") as stream:
        book = calamine.load_workbook(stream)
        sheets = {
            name: _rows(book.get_sheet_by_name(name, load_merged_cells=False)) for name in book.sheet_names
        }
    sheets = {name: rows for name, rows in sheets.items() if rows}
    tables = [name for name, rows in sheets.items() if not is_cover(rows, source)] or list(sheets)
    left_out = {name: "it has no table" for name in sheets if name not in tables}
    for name in tables:
        try:
            for item in read_table(sheets[name][: LOOKAHEAD + (source.header or 0)], sheets[name], source):
                if len(tables) > 1 and isinstance(item, Document):
                    item = item._replace(columns={"sheet": name, **(item.columns or {})})
                yield item
        except NoTextError as error:
            left_out[name] = error.cause
            if len(left_out) == len(sheets):
                raise
    for name, cause in left_out.items():
        warn(f"{source.name}: the sheet {shown(name)} is left out: {cause}")


def _rows(sheet: Any) -> list[Row]:
    """The rows that are not empty, with each cell as CSV would hold it."""

    def text(cell: Any) -> str:
        if isinstance(cell, float) and cell.is_integer():
            return str(int(cell))
        return cell.isoformat() if isinstance(cell, datetime.date) else str(cell)

    top, left = sheet.start or (0, 0)
    cells = ([""] * left + list(map(text, row)) for row in sheet.to_python())
    rows = (Row(number, number, row) for number, row in enumerate(cells, top + 1))
    return [row for row in rows if row.filled]


def read_word(source: Source) -> Iterator[Document]:
    mammoth = import_extra("mammoth", "office")
    with _opened(source, "a Word document") as stream:
        page = mammoth.convert_to_html(stream, convert_image=lambda image: []).value
    page = page.replace(">↑</a>", "></a>")  # the link back from a footnote
    return running_text([f"{prose.text}\n\n" for prose in html.blocks(page)], source)


def read_pdf(source: Source) -> Iterator[Document | InputError]:
    """A sentence may run on from one page to the next, so the pages' numbers are left out."""
    pdfium = import_extra("pypdfium2", "office")
    with _opened(source, "a PDF file") as stream, closing(pdfium.PdfDocument(stream)) as file:
        pages = _unnumbered([page.get_textpage().get_text_range() for page in file])
    if not any(pages):
        yield source.error("the PDF file has no text; run OCR on a scan, or pass over it with --skip-invalid")
        return
    if blank := pages.count(""):
        source.notices[f"page{{s}} with no text in {source.name}; a scan needs OCR"] += blank
    # PDFium marks a hyphen at the end of a line, and takes the line break away.
    text = "\n".join(pages).replace("\r\n", "\n").replace("\ufffe", "-\n")
    yield from running_text([text], source)


def _unnumbered(pages: list[str]) -> list[str]:
    """A number at the edge of a page is text, unless it is the page's place or counts on with another's."""
    found = [(place, match) for place, page in enumerate(pages) for match in _PAGE_NUMBER.finditer(page)]
    firsts = Counter(int(match[0]) - place for place, match in found)
    for place, match in reversed(found):
        if (first := int(match[0]) - place) == 1 or firsts[first] > 1:
            pages[place] = pages[place][: match.start()] + pages[place][match.end() :]
    return [page.strip() for page in pages]
