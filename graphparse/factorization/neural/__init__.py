"""Training a network as a scorer, whichever network it is."""
