"""Kinds of file that people try and that hold no lines of text, so that a refusal can name them."""

import re

# A pattern for the first bytes, what the file is, and what to do. The first match counts.
_KINDS = (
    (rb"PK\x03\x04.*word/", "a Word document", "give it by a name that ends in .docx"),
    (rb"PK\x03\x04.*xl/(?:_rels|work)", "an Excel workbook", "give it by a name that ends in .xlsx"),
    (rb"%PDF-\d", "a PDF file", "give it by a name that ends in .pdf"),
    (rb"PAR1\x15", "a Parquet file", "give it by a name that ends in .parquet"),
    (rb"PK\x03\x04.{26}mimetype|\xd0\xcf\x11\xe0|\{\\rtf\d", "a formatted document", "save it as .docx"),
    (rb"PK\x03\x04", "an archive", "unpack it first, or if it is a model, name it with --model"),
    (rb"7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18|.{257}ustar[ \0]", "an archive", "unpack it first"),
    (rb"SQLite format 3\0", "an SQLite database", "save it as CSV first"),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a.*\0", "a picture", "only text can be read"),
)

# An output with one of these names would be opened by a program that cannot read it.
EXTENSIONS = frozenset(
    """.7z .arrow .avro .br .csv .db .doc .docx .dta .eps .epub .feather .gexf .gif .gml .graphml .h5 .htm
    .html .ipynb .jpeg .jpg .lz .lz4 .lzma .markdown .mat .md .model .npy .npz .odp .ods .odt .orc .parquet
    .pdf .pickle .pkl .pl .png .ppt .pptx .ps .pt .py .rar .rdf .rds .rtf .sav .spacy .sql .sqlite .svg .tar
    .tbz2 .tex .tgz .tif .tiff .toml .tsv .ttl .txz .webp .xls .xlsx .xml .yaml .yml .z .zip
    .zstd""".split()  # noqa: SIM905
)


def refusal(head: bytes) -> str | None:
    """Why a file that starts with these bytes cannot be read as text, if it is of a known kind."""
    for start, kind, advice in _KINDS:
        if re.match(start, head, re.DOTALL):
            return f"this is {kind}, not text; {advice}"
    return None
