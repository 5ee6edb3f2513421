"""What verbs take, as `eval.propbank` learnt it from people's labels on the English Web Treebank."""

from functools import cache
from importlib.resources import files

FILE = "lexicon.txt"


def verbs(entry: str) -> frozenset[str]:
    """The lemmas under an entry such as "argument on", "particle up" or "transitive"."""
    return _entries().get(entry, frozenset())


@cache
def _entries() -> dict[str, frozenset[str]]:
    lines = files(__package__).joinpath(FILE).read_text(encoding="utf-8").splitlines()
    rows = (line.split(":") for line in lines if not line.startswith("#"))
    return {entry: frozenset(lemmas.split()) for entry, lemmas in rows}
