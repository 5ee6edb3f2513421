"""Scores for what `graphparse.meaning` reads off a graph, against people's labels."""
