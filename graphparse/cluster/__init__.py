"""Parsing on a Dask cluster: a corpus of many files, or a bag of sentences. Needs graphparse[dask]."""

from graphparse.cluster.bags import parse_bag
from graphparse.cluster.corpus import Report, parse_corpus

__all__ = ["Report", "parse_bag", "parse_corpus"]
