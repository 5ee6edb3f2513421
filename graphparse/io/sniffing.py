"""Telling a format from a file's name and its first lines."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from graphparse.documents.columns import folded
from graphparse.files import foreign
from graphparse.files.compression import unzipped
from graphparse.files.source import Source
from graphparse.formats.plain import vertical
from graphparse.formats.plain.tagged import CANDC_HEADER
from graphparse.io.registry import FORMATS, Format, by_extension

SAMPLE = 20  # lines

_COMMENT = re.compile(r"[#%](?!SDP |\S*[|/_]\S+(\s|$)(?!\s*=))")
_TAG = r"(?:[A-Z][A-Z0-9$+-]*|-[A-Z]+-|[^\w\s]{1,2})"
_NAME = r'(?:"[^"]{0,60}"|(?! )[\w .()/-]{0,60})'  # of a column, with no space after its separator
# A pattern for the start of the first line. They are tried in this order.
_SIGNATURES = {
    "jsonl": r'(?:\[\s*)?\{\s*(?:["}]|$)|\[$',
    "auto": r"ID=\S+\s*($|PARSER=|log probability=)|\(<[TL]\s",
    "parg": r"<s( id=.*)?>\s*\d+\s*$",
    "sdp": r"#SDP 20\d\d|#\d+\s*$|1(?:\t[^\t]+){3}\t[+-]\t[+-](?:\t|$)",
    "conllu": r"#\s*(?:newdoc|newpar|[\w.]+\s*=)|[01](?:[-.]\d+)?(?:\t[^\t]*){7}"
    r"|1(?: +\S+){5} +(?:\d+|_)(?: +\S+){2} +(?:_|\S+=\S+) *$",
    "gmb": r"<(\?xml|(!DOCTYPE )?xdrs|der\b)",
    "pmb": r":-\s*\w+[ (]|ccg\(\d",
    "candc-deps": r"\S+_\d+ \S+ \d+ \S+_\d+ \d+(?: \S+)?$|<c> \S+\||Empty header$",
    "tagged": rf"(?:(?=\S+\|\S)\S++\s*){{2,}}$|\S+\|{_TAG}$|(?:\S+\|{_TAG}\s+){{2}}"
    rf"|(?:(?=\S+[/_]{_TAG}(?!\S))\S++\s*){{2,}}$",
    "penn": r"\(\s*(?:[A-Z][A-Z0-9=-]*\s*)?\(\s*[A-Z][A-Z0-9$=-]*(?:\s*\(|\s+\S+\)|$)"
    r"|\((?:ROOT|TOP|S)?$|\*x\*",
    "vertical": rf"-DOCSTART-|\S+(?:\s+\S+)?\s+(?:{_TAG}|[BIESLU]-\w+)(?:\s+\S+){{0,3}}$",
    "csv": rf'(?i)(?=.*[,;\t])(?:{_NAME}[,;\t]){{0,200}}"?(?:\w+_)?'
    rf'(?:text|body|content|review|comment|message)"?(?:[,;\t]{_NAME}){{0,200}}$',
    "html": r"(?i)<(?:!doctype html|html\b)",
}
# What prose seldom has: a pattern for a line, and the share of the first lines that must have it.
_SHAPES = (
    ("a treebank", r"\(<[LT] |\([A-Z]+\S* \(|^<c> |^\d+(\t[^\t]*){7}|^\d+( +\S+)+ +_ +_|^ccg\(\d", 0.1),
    ("tagged text", r"(?:\S[|/_][A-Z]{2,5}\$?\s.*?){3}", 0.3),
    ("one word a line", r"^\S+ +(?:DT|IN|NN[PS]*|JJ|PRP|RB|VB[DGNPZ]?|NOUN|VERB|O|[BI]-[A-Z]+)(?: |$)", 0.4),
    ("subtitles, whose cues cut sentences in two", r"^[\d:]+[,.]\d{3} --> ", 0.1),
    ("HTML or XML", r"(?i)^<[a-z][\w:.-]*[ >].*(?:</[a-z]|>$)|^<!doctype |^<\?xml |</p>$|<br ?/?>$", 0.1),
    ("an encoded e-mail", r"(?i)^Content-Transfer-Encoding: (?:quoted-printable|base64)", 0.01),
    ("LaTeX", r"^\\(?:documentclass|usepackage|begin|(?:sub)*section)\b", 0.03),
    ("JSON", r'^[\[{]?\s*"[^"]+":\s*["\[{\d]', 0.3),
    ("Markdown", r"^#{2,6} \w|^```|^\|? ?:?-{3,}:? ?\|", 0.1),
)
_QUOTED_OR_NUMBER = re.compile(r'"[^"]*"|(?<=\d),(?=\d{3}\b)')
_SEPARATORS = (r"\t", r",(?! )(?=.)", r";(?! )(?=.)", r"\|")


def format_of(source: Source) -> tuple[Format, bool]:
    """The format that the name announces, else the content's, and whether that was a guess."""
    path = Path(source.name)
    stated = by_extension(path)
    if unzipped(path).suffix.lower() == ".conll" and _by_content(source) == "vertical":
        stated = None  # each of the shared tasks had its own columns
    is_commented = stated is FORMATS["tsv"] and next(source.peek(), "").startswith("#")
    if is_commented and _by_content(source) in ("conllu", "sdp"):
        stated = None
    if stated and (stated.reader or stated.extensions[0] not in foreign.EXTENSIONS):  # .tex is seldom ours
        return stated, False
    name = _by_content(source)
    if name == "text" and _has_column(source):
        name = "csv"
    if name == "text" and (shape := _unlike_prose(source)):
        raise source.error(f"this looks like {shape}; name its format with --from, or say --from text")
    return FORMATS[name], True


def _by_content(source: Source) -> str:
    """The first line decides, unless most of the next ones disagree. A pipe does not wait for those."""
    first = next(_content(source), None)
    if first is None:
        return "text"
    found = _match(first)
    if found == "vertical" and not vertical.confirm(islice(_content(source), SAMPLE)):
        found = _match(first, "vertical")
    if found == "text" and first.startswith("1\t"):  # a table that only the comment above it names
        found = _match(next(line for line in source.peek() if line.strip()).strip(), "vertical")
    if source.is_live or found not in ("text", "tagged"):
        return found
    names = [_match(line, "vertical") for line in islice(_content(source), SAMPLE)]
    name, count = Counter(names).most_common(1)[0]
    if name == "text" and found == "tagged" and "|" in first:  # prose has slashes, but hardly bars
        return found
    return name if 2 * count > len(names) else found


def _match(line: str, but: str = "") -> str:
    return next(
        (name for name, start in _SIGNATURES.items() if name != but and re.match(start, line)), "text"
    )


def _content(source: Source) -> Iterator[str]:
    """The lines that are neither blank nor comments. On a pipe they end where prose would be answered."""
    started = False
    for line in source.peek():
        line = line.strip().lstrip("\ufeff")
        if not line:
            if started and source.is_live:
                return
            continue
        started = not CANDC_HEADER.match(line)
        if not _COMMENT.match(line[:200]):
            yield line[:2000].rsplit(None, 1)[0] if len(line) > 2000 else line


def _has_column(source: Source) -> bool:
    """Whether a column was named, and is meant for this source. A folder may hold prose beside its tables."""
    if source.column is None or source.path is None or source.is_live:
        return source.column is not None
    cells = (cell for line in islice(source.peek(), SAMPLE) for cell in re.split(r"[,;\t|]", line[:2000]))
    return folded(source.column) in map(folded, cells)


def _unlike_prose(source: Source) -> str | None:
    """What the first lines look like, if that is not prose. A pipe is judged by what has arrived."""
    first = source.head.decode(errors="replace").splitlines() if source.is_live else source.peek()
    lines = [line.strip()[:500] for line in islice(first, 5 * SAMPLE) if line.strip()]
    for name, pattern, share in _SHAPES:
        if lines and sum(1 for line in lines if re.search(pattern, line)) >= share * len(lines):
            return name
    bare = [_QUOTED_OR_NUMBER.sub("0", line) for line in lines]
    for separator in _SEPARATORS:
        widths = Counter(len(re.findall(separator, line)) for line in bare)
        if any(width and count >= max(2, 0.6 * len(lines)) for width, count in widths.items()):
            return "a table"
    return None
