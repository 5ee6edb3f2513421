"""The formats of CCG treebanks, parsers and provers."""
