"""Combinatory Categorial Grammar as CCGbank uses it."""
