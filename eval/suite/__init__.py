"""Everyday sentences with their expected arcs, one file a construction."""

from pathlib import Path

from graphparse.graph import Graph
from graphparse.io.reading import read


def constructions() -> dict[str, list[Graph]]:
    """The expected graphs of each construction, under its file's name."""
    return {path.stem: list(read(path)) for path in sorted(Path(__file__).parent.glob("*.jsonl"))}
