"""Formats for graphs of any kind: JSON Lines, CoNLL-U, SDP and rows of arcs."""
