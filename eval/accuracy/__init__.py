"""Scripts that regenerate the tables of accuracy."""
