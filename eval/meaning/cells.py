"""Whether a verb's rows hold every argument and adjunct that a UD tree gives it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from eval.facts import Word, gold_tree
from eval.meaning.corpora import per_cent
from graphparse.graph import Graph
from graphparse.meaning.facts import facts

RELATIONS = ("nsubj", "csubj", "obj", "iobj", "ccomp", "xcomp", "obl", "advmod", "advcl")
_CELLS = (
    *("subject", "object", "indirect_object", "complement", "prepositions", "modifiers"),
    *("lemma", "subject_apposition", "object_apposition"),
)
_NEGATORS = ("not", "never", "no", "long", "longer", "neither", "nor")
_RELATIVE = ("who", "whom", "which", "that", "where", "when", "why", "whereby")


def dependents(gold: Graph, graph: Graph) -> Iterator[tuple[Word, str, str, bool]]:
    """(dependent, its spelling, its verb's, whether a row of that verb holds it), for verbs that get a row.

    The `negated` column holds a negator. A relative pronoun is held if the noun that it stands for is.
    """
    text, tree = gold.text or "", gold_tree(gold)
    rows: dict[int, list[dict[str, Any]]] = defaultdict(list)
    for row in facts(graph):
        rows[row["verb_end"]].append(row)
    for word in tree:
        verb = tree[word.head]
        if word.head < 0 or word.relation not in RELATIONS or not verb.is_verb:
            continue
        if own := rows.get(verb.span[1]):
            cells = " ".join(row[key] or "" for row in own for key in _CELLS).lower()
            names = [word, *_antecedent(tree, word)]
            is_held = any(_has(cells, text[slice(*name.span)].lower()) for name in names)
            is_held |= word.lemma in _NEGATORS and any(row["negated"] for row in own)
            yield word, text[slice(*word.span)], text[slice(*verb.span)], is_held


def _antecedent(tree: list[Word], pronoun: Word) -> list[Word]:
    clause = tree[pronoun.head]
    while clause.relation in ("conj", "xcomp", "ccomp"):
        clause = tree[clause.head]
    return [tree[clause.head]] if pronoun.lemma in _RELATIVE and clause.relation == "acl" else []


def _has(cells: str, word: str) -> bool:
    """Whether the word is there, and not merely as a part of a longer one."""
    start = -1
    while (start := cells.find(word, start + 1)) >= 0:
        before, after = cells[start - 1 : start], cells[start + len(word) : start + len(word) + 1]
        if not (before.isalpha() and word[0].isalpha()) and not (after.isalpha() and word[-1].isalpha()):
            return True
    return False


def scores(golds: list[Graph], graphs: list[Graph]) -> dict[str, float]:
    held = [is_held for pair in zip(golds, graphs, strict=True) for *_, is_held in dependents(*pair)]
    return {"arguments and adjuncts that are in a cell": per_cent(sum(held), len(held))}
