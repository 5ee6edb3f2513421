"""The factorization parser's stages: from a table of words to scored parts, and from a solution to arcs."""
