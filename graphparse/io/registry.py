"""The table of formats, and how a file's name selects one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Any

from graphparse.errors import SettingsError
from graphparse.files.compression import unzipped
from graphparse.files.source import Source
from graphparse.graph import Graph
from graphparse.text.lists import word_set

_OF_DERIVATIONS = word_set("auto auto-extended pmb prolog candc-xml jigg brackets proof latex")


@dataclass(frozen=True)
class Format:
    """A file format. Its code is named as "module" or "module:function", and imported on first use.

    Attributes:
        reader: By default the module's `read`. It yields a `Graph`, a `Document` for text that is not yet
            tokenised, or the error of a malformed sentence. It raises an error that ends the file.
        renderer: By default the module's `render`. It gives the text of one sentence, or raises an error that
            says what the graph lacks.
        frame: The name, in the renderer's module, of the two texts that open and close a file, or of a
            function that gives them from the first graph.
    """

    name: str
    extensions: tuple[str, ...]
    reader: str | None = None
    renderer: str | None = None
    frame: str = "FRAME"

    @property
    def needs_derivation(self) -> bool:
        """Whether a graph must have one to be written."""
        return self.name in _OF_DERIVATIONS

    @property
    def derived_arcs(self) -> bool:
        """Whether arcs come only from derivations."""
        return self.name in ("gmb", "pmb", "prolog")

    @property
    def has_documents(self) -> bool:
        """Whether it is a table or a page, and not made for sentences."""
        return str(self.reader).startswith("documents.")

    def read(self, source: Source) -> Iterator[Any]:
        if self.reader is None:
            raise source.error(f"the format {self.name} is for output only")
        return _load(self.reader, "read")(source)

    @cached_property
    def render(self) -> Callable[[Graph, int], str]:
        return _load(str(self.renderer), "render")

    def ends(self, first: Graph | None) -> tuple[str, str]:
        """The texts that open and close a file."""
        frame = getattr(import_module(f"graphparse.{self.renderer}".partition(":")[0]), self.frame, ("", ""))
        return frame(first) if callable(frame) else frame


def _load(name: str, default: str) -> Any:
    module, _, function = name.partition(":")
    return getattr(import_module(f"graphparse.{module}"), function or default)


_PLAIN, _TABLES, _XML = "formats.plain.sentences", "formats.graphs.spreadsheet", "formats.ccg.xml_writers"
_ROWS = (
    Format("text", (), f"{_PLAIN}:read_text", f"{_PLAIN}:render_text"),
    Format("lines", (".lines",), f"{_PLAIN}:read_lines", f"{_PLAIN}:render_line"),
    Format("tokens", (".tokens", ".tok"), f"{_PLAIN}:read_tokens", f"{_PLAIN}:render_tokens"),
    Format("tagged", (".tagged", ".pos", ".stagged"), "formats.plain.tagged", "formats.plain.tagged"),
    Format("vertical", (), "formats.plain.vertical"),
    Format("penn", (".mrg",), "formats.plain.penn"),
    Format("jsonl", (".jsonl", ".ndjson", ".json"), "formats.graphs.jsonl", "formats.graphs.jsonl"),
    Format("conllu", (".conllu", ".conll"), "formats.graphs.conllu", "formats.graphs.conllu_writer"),
    Format("conllu-ud", (), "formats.graphs.conllu", "formats.graphs.conllu_writer:render_ud"),
    Format("sdp", (".sdp",), "formats.graphs.sdp", "formats.graphs.sdp", "frame"),
    Format("sdp2014", (), "formats.graphs.sdp", "formats.graphs.sdp:render_2014"),
    Format("auto", (".auto",), "io.ccgbank:read_auto", "formats.ccg.auto"),
    Format("auto-extended", (), "io.ccgbank:read_auto", "formats.ccg.auto:render_extended"),
    Format("parg", (".parg",), "io.ccgbank:read_parg", "formats.ccg.parg"),
    Format("gmb", (".xml",), "formats.ccg.gmb"),
    Format("pmb", (".ccg", ".pmb"), "formats.ccg.prolog", "formats.ccg.pmb"),
    Format("prolog", (".pl",), "formats.ccg.prolog", "formats.ccg.prolog_writer"),
    Format("candc-deps", (), "formats.ccg.candc", "formats.ccg.candc"),
    Format("candc-xml", (".xml",), None, f"{_XML}:render_candc", "CANDC"),
    Format("jigg", (".jigg.xml", ".xml"), None, f"{_XML}:render_jigg", "JIGG"),
    Format("brackets", (), None, "formats.ccg.brackets"),
    Format("csv", (".csv",), "documents.delimited", f"{_TABLES}:render_csv", "CSV"),
    Format("tsv", (".tsv",), "documents.delimited", f"{_TABLES}:render_tsv", "TSV"),
    Format("parquet", (".parquet",), "documents.binary:read_parquet"),
    Format("xlsx", (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"), "documents.binary:read_workbook"),
    Format("docx", (".docx", ".docm"), "documents.binary:read_word"),
    Format("pdf", (".pdf",), "documents.binary:read_pdf"),
    Format("markdown", (".md", ".markdown"), "documents.document:read_markdown"),
    Format("html", (".html", ".htm", ".xhtml"), "documents.document:read_html"),
    Format("table", (".table",), None, "viewer.table"),
    Format("dot", (".dot", ".gv"), None, "viewer.dot"),
    Format("proof", (".proof",), None, "viewer.proof"),
    Format("latex", (".tex",), None, "viewer.latex"),
)
FORMATS = {row.name: row for row in _ROWS}
READABLE = tuple(row.name for row in _ROWS if row.reader)
WRITABLE = tuple(row.name for row in _ROWS if row.renderer)


def named(name: str, choices: tuple[str, ...]) -> Format:
    if str(name).lower() not in choices:
        raise SettingsError(f"the format {name!r} cannot be used here; choose from {', '.join(choices)}")
    return FORMATS[name.lower()]


def by_extension(path: Path, choices: tuple[str, ...] = READABLE) -> Format | None:
    """The format that a name announces, one of `choices` if several share the extension.

    People save every format as .txt, so that announces none.
    """
    last_two = [suffix.lower() for suffix in unzipped(path).suffixes[-2:]]
    endings = "".join(last_two), "".join(last_two[-1:])
    rows = [row for ending in endings for row in _ROWS if ending in row.extensions]
    return min(rows, key=lambda row: row.name not in choices, default=None)
