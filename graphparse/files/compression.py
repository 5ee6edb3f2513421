"""The names of compressed files. xopen does the work."""

from pathlib import Path

COMPRESSIONS = (".gz", ".bz2", ".xz", ".zst")


def compression_suffix(path: Path) -> str:
    """The ending of a name that stands for a compression, in lower case, or else nothing."""
    return suffix if (suffix := path.suffix.lower()) in COMPRESSIONS else ""


def unzipped(path: Path) -> Path:
    return path.with_suffix("") if compression_suffix(path) else path
