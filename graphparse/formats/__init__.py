"""Corpus files as streams of graphs. Each format is one module and one row of `FORMATS`."""

from graphparse.formats.folders import corpus_files
from graphparse.formats.reading import read as read
from graphparse.formats.registry import FORMATS as FORMATS
from graphparse.formats.writing import write as write

__all__ = ["corpus_files"]
