"""Projective trees: Eisner decoding, and conversion from and to dependency graphs. Arrays only."""

from treeconv.conversion import Tree, to_graph, to_tree
from treeconv.dense import decode

__all__ = ["Tree", "decode", "to_graph", "to_tree"]
