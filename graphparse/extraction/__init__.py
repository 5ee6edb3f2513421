"""From documents to a table of facts: who did what to whom, and where that is said."""

from graphparse.extraction.texts import extract as extract
