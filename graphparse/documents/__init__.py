"""Documents as people keep them: rows of a table, JSON records, Markdown and HTML."""
