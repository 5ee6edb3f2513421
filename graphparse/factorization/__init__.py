"""The factorization parser of Du, Sun and Wan (2015): one pipeline, and the scorers behind it."""
