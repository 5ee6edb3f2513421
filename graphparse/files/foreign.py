"""Kinds of file that people try and that hold no lines of text, so that a refusal can name them."""

import re

_UNPACK, _AS_TEXT, _AS_CSV = "unpack it first", "save it as plain text first", "save it as CSV first"
_ZIP, _OFFICE = rb"PK\x03\x04", rb"\xd0\xcf\x11\xe0"

# A pattern for the first bytes, one for the name, what the file is, and what to do. The first match counts.
_KINDS = (
    (_ZIP + rb".*word/", "", "a Word document", _AS_TEXT),
    (_ZIP + rb".*xl/(?:_rels|work)", "", "an Excel workbook", _AS_CSV),
    (_ZIP + b"|" + _OFFICE, r"\.doc[xm]?", "a Word document", _AS_TEXT),
    (_ZIP + b"|" + _OFFICE, r"\.xls[xm]?", "an Excel workbook", _AS_CSV),
    (_ZIP + rb".{26}mimetypeapplication/vnd\.oasis", "", "an OpenDocument file", _AS_TEXT),
    (_ZIP + rb".{26}mimetypeapplication/epub", "", "an EPUB book", _AS_TEXT),
    (_ZIP, r"\.model", "a model", "name it with --model"),
    (rb"PK(?:\x03\x04|\x05\x06)", "", "a zip archive", _UNPACK),
    (_OFFICE, "", "a Word or other Office document", _AS_TEXT),
    (rb"\{\\rtf\d", "", "an RTF document", _AS_TEXT),
    (rb"%PDF-\d", "", "a PDF file", "extract its text first, as with pdftotext"),
    (rb"\x28\xb5\x2f\xfd", "", "compressed with zstd", "pipe it in with zstd -dc"),
    (rb"\x04\x22\x4d\x18", "", "compressed with lz4", "pipe it in with lz4 -dc"),
    (rb".{257}ustar(?:\0|  \0)", "", "a tar archive", _UNPACK),
    (rb"7z\xbc\xaf\x27\x1c", "", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a\x07", "", "a RAR archive", _UNPACK),
    (rb"PAR1\x15", "", "a Parquet file", "give it by a name that ends in .parquet"),
    (rb"SQLite format 3\0", "", "an SQLite database", _AS_CSV),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a.*\0", "", "a picture", "only text can be read"),
)

# An output with one of these names would be opened by a program that cannot read it.
EXTENSIONS = frozenset(
    """.7z .arrow .avro .br .csv .db .doc .docx .dta .eps .epub .feather .gexf .gif .gml .graphml .h5 .htm
    .html .ipynb .jpeg .jpg .lz .lz4 .lzma .markdown .mat .md .model .npy .npz .odp .ods .odt .orc .parquet
    .pdf .pickle .pkl .pl .png .ppt .pptx .ps .pt .py .rar .rdf .rds .rtf .sav .spacy .sql .sqlite .svg .tar
    .tbz2 .tex .tgz .tif .tiff .toml .tsv .ttl .txz .webp .xls .xlsx .xml .yaml .yml .z .zip .zst
    .zstd""".split()  # noqa: SIM905
)


def refusal(head: bytes, name: str) -> str | None:
    """Why a file that starts with these bytes cannot be read, if it is of a known kind."""
    for start, ending, kind, advice in _KINDS:
        if re.match(start, head, re.DOTALL) and re.search(f"(?i){ending}$", name):
            return f"this is {kind}, not text; {advice}"
    return None
