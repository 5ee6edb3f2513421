"""The unlabelled text, of which a tenth is kept from the bundled models so that they can be timed on it."""

import zlib
from collections.abc import Iterator
from pathlib import Path

import graphparse
from graphparse.graph import Graph
from graphparse.training.corpora import fingerprint

LONGEST = 80  # words; longer "sentences" of the raw text are mostly lists and tables


def files(data: Path) -> list[Path]:
    return [*sorted((data / "text").glob("*.txt.gz")), data / "news" / "news.tagged.gz"]


def sentences(file: Path, held_out: bool) -> Iterator[tuple[str, Graph]]:
    """Each with its fingerprint, which alone decides its side."""
    for graph in graphparse.read(file, "text" if ".txt" in file.suffixes else None):
        key = fingerprint(graph)
        if len(graph.words) <= LONGEST and (zlib.crc32(key.encode()) % 10 == 0) == held_out:
            yield key, graph
