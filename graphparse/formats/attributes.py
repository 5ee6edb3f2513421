"""What a source says of each word besides its form: where that is kept, and how to tell its columns apart."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from graphparse.formats.checks import BLANK, check_words, is_strings, kept
from graphparse.graph import Graph

TOKENS = "tokens"
"""The key in `Graph.extra` of each word's other attributes, such as "lemma", "entity" and "chunk"."""

# What EasyCCG, depccg and others print in a column that they have nothing for.
PLACEHOLDERS = frozenset({"POS", "XX", "null", BLANK, ""})

Columns = Mapping[str, Sequence[str]]  # by "tag", "category", or the name of an attribute

# What may follow a word. The first layout that fits is taken.
_LAYOUTS = (
    "lemma tag chunk entity category",  # C&C
    "lemma tag chunk entity",
    "lemma tag entity chunk",  # depccg
    "tag chunk entity",
    "lemma tag entity",
    "tag lemma entity",
    "lemma tag category",
    "tag entity",  # EasyCCG
    "tag chunk",
    "lemma tag",
    "tag lemma",  # TreeTagger
    "tag category",
    "tag",
    "entity",
    "chunk",
    "",
)
_TAG = re.compile(r"[^a-z\\]*")
_CATEGORY = re.compile(r"[(]*(?:S|NP|N|PP)(?:$|[\[\\/)])|conj$|[LR](?:RB|QU)$|[.,;:_]$|.*\w[\\/][\w(]")
_COMPLEX_CATEGORY = re.compile(r"[(]*(?:S|NP|N|PP)[\[\\/]")
_CHUNK = re.compile(r"[BIES]-(?:NP|VP|PP|ADJP|ADVP|SBAR|PRT|CONJP|INTJ|LST|UCP)")
_SPAN = re.compile(r"O|[BIESLU]-[A-Za-z]\S*")
_NAME = re.compile(r"[A-Z][\w-]*")


def is_placeholder(column: Sequence[str]) -> bool:
    return len(values := set(column)) == 1 and values <= PLACEHOLDERS


def from_columns(words: Sequence[str], columns: Columns) -> Graph:
    """A sentence with no arcs. A column of one placeholder counts as absent."""
    check_words(words)
    given = {name: list(values) for name, values in columns.items() if not is_placeholder(values)}
    given.pop("category", None)
    tags = [tag or BLANK for tag in given.pop("tag", ())] or None
    graph = Graph(list(words), tags, [name or BLANK for name in columns.get("category", ())] or None)
    if given:
        rows = zip(*given.values(), strict=True)
        graph.extra[TOKENS] = [dict(zip(given, row, strict=True)) for row in rows]
    return graph


def attributes_of(graph: Graph) -> list[dict[str, Any]]:
    """Each word's attributes, with its lemma whichever format that came from."""
    size, tokens = len(graph.words), graph.extra.get(TOKENS)
    if not (isinstance(tokens, list) and [type(token) for token in tokens] == [dict] * size):
        tokens = [{}] * size
    for format in ("conllu", "sdp"):  # these keep whole columns, so as to write them back
        if is_strings(lemmas := kept(graph, format).get("lemmas"), size):
            pairs = zip(lemmas, tokens, strict=True)  # type: ignore[arg-type]
            return [token if lemma == BLANK else {"lemma": lemma} | token for lemma, token in pairs]
    return tokens


def lemmas_of(graph: Graph) -> list[str]:
    return [str(token.get("lemma") or BLANK) for token in attributes_of(graph)]


def by_name(words: Sequence[str], values: Sequence[Sequence[str]], habit: Iterable[str]) -> Columns | None:
    """The columns under names that fit their values. The layout that is the file's habit needs less proof."""
    usual = " ".join(habit)
    for layout in (usual, *_LAYOUTS):
        if len(names := layout.split()) == len(values):
            columns = dict(zip(names, values, strict=True))
            if all(_fits(name, words, columns, layout == usual) for name in names):
                return columns
    return None


def _fits(name: str, words: Sequence[str], columns: Columns, expected: bool) -> bool:
    values = columns[name]
    if name == "tag":
        if any(map(_COMPLEX_CATEGORY.match, columns.get("category", ()))):
            return True
        is_tag = all(map(_TAG.fullmatch, values)) and not any(map(_COMPLEX_CATEGORY.match, values))
        return is_tag and (all(values) or "category" in columns) and not all(map(_SPAN.fullmatch, values))
    if name == "category" and not all(values):  # a word that is left free
        return all(_CATEGORY.match(value) for value in values if value) and (expected or any(values))
    if not all(values):
        return False
    if name == "category":
        return len(values) > 1 or expected or _CATEGORY.match(values[0]) is not None
    if name == "lemma":
        if any(map(_COMPLEX_CATEGORY.match, values)):
            return False
        if expected or (len(columns) > 2 and is_placeholder(values)):
            return True
        is_lower = len(words) > 2 and 2 * sum(map(str.islower, values)) >= len(values)
        return (is_lower or any(map(_resembles, words, values))) and not _has_phrases(words, values)
    if set(values) == {"XX"}:
        return len(columns) > 1
    if name == "chunk":
        return all(value == "O" or _CHUNK.fullmatch(value) for value in values)
    is_entity = any(map(_SPAN.fullmatch, values)) and all(map(_NAME.fullmatch, values))
    return is_entity and not any(map(_CHUNK.fullmatch, values))


def _has_phrases(words: Sequence[str], lemmas: Sequence[str]) -> bool:
    return any(" " in lemma and " " not in word for word, lemma in zip(words, lemmas, strict=True))


def _resembles(word: str, lemma: str) -> bool:
    alike = word[:2].lower() == lemma[:2].lower() and word[:1].isalpha()
    return alike and (lemma == word or not lemma.isupper())
