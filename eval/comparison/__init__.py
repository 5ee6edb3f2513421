"""The five parsers on one corpus, under one scorer."""
