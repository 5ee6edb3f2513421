"""Grammar-based CCG parsers, to compare with the factorization parser on the same data."""
