"""Corpus files as streams of graphs. Each format is one module and one row of `FORMATS`."""

from graphparse.formats.checks import check_words
from graphparse.formats.folders import corpus_files
from graphparse.formats.reading import read
from graphparse.formats.registry import FORMATS
from graphparse.formats.writing import write

__all__ = ["FORMATS", "check_words", "corpus_files", "read", "write"]
