"""The best-first search for CCG derivations, and the grammar that it and the grammar-based parsers use."""
