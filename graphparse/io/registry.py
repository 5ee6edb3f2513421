"""The table of formats, and how a file's name selects one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from graphparse.errors import SettingsError
from graphparse.files.compression import unzipped
from graphparse.files.source import Source
from graphparse.graph import Graph


@dataclass(frozen=True)
class Format:
    """A file format. Its functions are named as "module.function" and imported on first use.

    A reader yields a `Graph`, or a `Document` for text that is not yet tokenised.
    It yields the error of a malformed sentence, and raises one that ends the file.
    A renderer gives the text of one sentence, or raises an error that says what the graph lacks.
    """

    name: str
    extensions: tuple[str, ...]
    reader: str | None
    renderer: str | None
    signature: str | None = None  # a pattern for the start of the first line
    holds_empty: bool = True  # whether a sentence may have no words
    derived_arcs: bool = False  # whether arcs come only from derivations
    header: str | None = None  # gives what opens a file, from its first graph
    confirmer: str | None = None  # judges the first lines, where the signature alone would match prose
    has_documents: bool = False  # whether it is a table or a page, and not made for sentences
    frame: str | None = None  # the texts that open and close a file, even one with no graphs
    needs_derivation: bool = False  # whether a graph must have one to be written

    def read(self, source: Source) -> Iterator[Any]:
        if self.reader is None:
            raise source.error(f"the format {self.name} is for output only")
        return _load(self.reader)(source)

    def confirms(self, lines: Iterator[str]) -> bool:
        return self.confirmer is None or _load(self.confirmer)(lines)

    def opening(self, first: Graph | None) -> str:
        if self.frame:
            return _load(self.frame)[0]
        return _load(self.header)(first) if self.header and first else ""

    def closing(self) -> str:
        return _load(self.frame)[1] if self.frame else ""

    @property
    def render(self) -> Callable[[Graph, int], str]:
        if self.renderer is None:
            raise SettingsError(
                f"the format {self.name} is for input only; choose from {', '.join(WRITABLE)}"
            )
        return _load(self.renderer)


def _load(name: str) -> Any:
    module, function = name.rsplit(".", 1)
    return getattr(import_module(f"graphparse.{module}"), function)


_TAG = r"(?:[A-Z][A-Z0-9$+-]*|-[A-Z]+-|[^\w\s]{1,2})"
_TAGGED = (
    rf"(?:(?=\S+\|\S)\S++\s*){{2,}}$|\S+\|{_TAG}$|(?:\S+\|{_TAG}\s+){{2}}"
    rf"|(?:(?=\S+[/_]{_TAG}(?!\S))\S++\s*){{2,}}$"
)
_CONLLU = (
    r"#\s*(?:newdoc|newpar|[\w.]+\s*=)|[01](?:[-.]\d+)?(?:\t[^\t]*){7}"
    r"|1(?: +\S+){5} +(?:\d+|_)(?: +\S+){2} +(?:_|\S+=\S+) *$"
)
_SDP = r"#SDP 20\d\d|#\d+\s*$|1(?:\t[^\t]+){3}\t[+-]\t[+-](?:\t|$)"
_AUTO = r"ID=\S+\s*($|PARSER=|log probability=)|\(<[TL]\s"
_PROLOG = r":-\s*\w+[ (]|ccg\(\d"
_CANDC_DEPS = r"\S+_\d+ \S+ \d+ \S+_\d+ \d+(?: \S+)?$|<c> \S+\||Empty header$"
_PENN = r"\(\s*(?:[A-Z][A-Z0-9=-]*\s*)?\(\s*[A-Z][A-Z0-9$=-]*(?:\s*\(|\s+\S+\)|$)|\((?:ROOT|TOP|S)?$|\*x\*"
_VERTICAL = rf"-DOCSTART-|\S+(?:\s+\S+)?\s+(?:{_TAG}|[BIESLU]-\w+)(?:\s+\S+){{0,3}}$"
_Derivations = partial(Format, needs_derivation=True)
_JSON = r'(?:\[\s*)?\{\s*(?:["}]|$)|\[$'
_HTML = r"(?i)<(?:!doctype html|html\b)"
# Names with no space after their separators, of which one is that of a column of text.
_NAME = r'(?:"[^"]{0,60}"|(?! )[\w .()/-]{0,60})'
_HEADER = (
    rf'(?i)(?=.*[,;\t])(?:{_NAME}[,;\t]){{0,200}}"?(?:\w+_)?(?:text|body|content|review|comment|message)"?'
    rf"(?:[,;\t]{_NAME}){{0,200}}$"
)


def _documents(name: str, extensions: tuple[str, ...], reader: str, signature: str | None = None) -> Format:
    """A table is read as documents, and written with a row for each arc."""
    writing: dict[str, Any] = {"renderer": None}
    if name in ("csv", "tsv"):
        writing = {
            "renderer": f"formats.graphs.spreadsheet.render_{name}",
            "header": f"formats.graphs.spreadsheet.{name}_header",
        }
    return Format(name, extensions, f"documents.{reader}", signature=signature, has_documents=True, **writing)


# Signatures are tried in this order.
FORMATS = {
    row.name: row
    for row in (
        Format(
            "text",
            (),
            "formats.plain.sentences.read_text",
            "formats.plain.sentences.render_text",
            holds_empty=False,
        ),
        Format(
            "lines", (".lines",), "formats.plain.sentences.read_lines", "formats.plain.sentences.render_line"
        ),
        Format(
            "tokens",
            (".tokens", ".tok"),
            "formats.plain.sentences.read_tokens",
            "formats.plain.sentences.render_tokens",
        ),
        Format(
            "jsonl",
            (".jsonl", ".ndjson", ".json"),
            "formats.graphs.jsonl.read",
            "formats.graphs.jsonl.render",
            _JSON,
        ),
        _Derivations("auto", (".auto",), "io.ccgbank.read_auto", "formats.ccg.auto.render", _AUTO),
        Format(
            "parg",
            (".parg",),
            "io.ccgbank.read_parg",
            "formats.ccg.parg.render",
            r"<s( id=.*)?>\s*\d+\s*$",
            False,
        ),
        Format(
            "sdp",
            (".sdp",),
            "formats.graphs.sdp.read",
            "formats.graphs.sdp.render",
            _SDP,
            holds_empty=False,
            header="formats.graphs.sdp.header",
        ),
        Format("sdp2014", (), "formats.graphs.sdp.read", "formats.graphs.sdp.render_2014", holds_empty=False),
        Format(
            "conllu",
            (".conllu", ".conll"),
            "formats.graphs.conllu.read",
            "formats.graphs.conllu_writer.render",
            _CONLLU,
            False,
        ),
        Format(
            "gmb",
            (".xml",),
            "formats.ccg.gmb.read",
            None,
            r"<(\?xml|(!DOCTYPE )?xdrs|der\b)",
            derived_arcs=True,
        ),
        _Derivations(
            "pmb",
            (".ccg", ".pmb"),
            "formats.ccg.prolog.read",
            "formats.ccg.pmb.render",
            _PROLOG,
            holds_empty=False,
            derived_arcs=True,
            frame="formats.ccg.prolog_writer.FRAME",
        ),
        Format(
            "candc-deps",
            (),
            "formats.ccg.candc.read",
            "formats.ccg.candc_writer.render",
            _CANDC_DEPS,
            frame="formats.ccg.candc_writer.FRAME",
        ),
        Format(
            "tagged",
            (".tagged", ".pos", ".stagged"),
            "formats.plain.tagged.read",
            "formats.plain.tagged.render",
            _TAGGED,
        ),
        Format("penn", (".mrg",), "formats.plain.penn.read", None, _PENN),
        Format(
            "vertical",
            (),
            "formats.plain.vertical.read",
            None,
            _VERTICAL,
            confirmer="formats.plain.vertical.confirm",
        ),
        _documents("csv", (".csv",), "delimited.read_csv", _HEADER),
        _documents("tsv", (".tsv",), "delimited.read_tsv"),
        _documents("parquet", (".parquet",), "parquet.read"),
        _documents("markdown", (".md", ".markdown"), "pages.read_markdown"),
        _documents("html", (".html", ".htm", ".xhtml"), "pages.read_html", _HTML),
        Format("table", (".table",), None, "viewer.table.render"),
        Format("dot", (".dot", ".gv"), None, "viewer.dot.render"),
        _Derivations("auto-extended", (), "io.ccgbank.read_auto", "formats.ccg.auto_extended.render"),
        _Derivations(
            "prolog",
            (".pl",),
            "formats.ccg.prolog.read",
            "formats.ccg.prolog_writer.render",
            holds_empty=False,
            derived_arcs=True,
            frame="formats.ccg.prolog_writer.FRAME",
        ),
        _Derivations(
            "candc-xml",
            (".xml",),
            None,
            "formats.ccg.xml_writers.render_candc",
            holds_empty=False,
            frame="formats.ccg.xml_writers.CANDC",
        ),
        _Derivations(
            "jigg",
            (".jigg.xml", ".xml"),
            None,
            "formats.ccg.xml_writers.render_jigg",
            frame="formats.ccg.xml_writers.JIGG",
        ),
        _Derivations("brackets", (), None, "formats.ccg.brackets.render"),
        _Derivations("proof", (".proof",), None, "viewer.proof.render"),
        _Derivations("latex", (".tex",), None, "viewer.latex.render", frame="viewer.latex.FRAME"),
    )
}
READABLE = tuple(name for name, row in FORMATS.items() if row.reader)
WRITABLE = tuple(name for name, row in FORMATS.items() if row.renderer)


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
    rows = [row for ending in endings for row in FORMATS.values() if ending in row.extensions]
    return min(rows, key=lambda row: row.name not in choices, default=None)
