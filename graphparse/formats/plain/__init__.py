"""Sentences with no graph: text, tokens, tagged words and phrase trees."""
