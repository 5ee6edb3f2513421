"""Lists of words, written as running text."""


def word_set(words: str) -> frozenset[str]:
    return frozenset(words.split())


def word_table(pairs: str) -> dict[str, str]:
    """A dictionary from entries such as "went:go". Several keys may share a value, as in "am,is:be"."""
    entries = (entry.split(":") for entry in pairs.split())
    return {key: value for keys, value in entries for key in keys.split(",")}
