"""The doers of non-finite verbs, and the roles of nouns, against PropBank's."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from eval.meaning.corpora import Record, per_cent, places
from graphparse.graph import Graph
from graphparse.meaning.facts import facts

_LIGHT = re.compile(r"be\..*|have\.0[12]|do\.01|get\.03|become\.03|.*\.LV")
_NOUN_ROLES = {"ARG0": "subject", "ARG1": "object"}


class NounRole(NamedTuple):
    """A noun, by its last character, and the characters of what has a role with it."""

    noun: int
    role: str
    filler: range


def doer_scores(sentences: list[Record], graphs: list[Graph]) -> dict[str, float]:
    """A verb with no ARG0 is wrong only if it gets a subject that is none of its numbered arguments."""
    count = Counter[str]()
    for sentence, graph in zip(sentences, graphs, strict=True):
        spans, own = places(sentence["text"], sentence["words"]), graph.spans or []
        subjects = {
            own[verb.position][1]: {own[each.position][1] - 1 for each in verb.subjects}
            for verb in graph.predicates()
            if verb.is_verb
        }
        for verb in sentence["predicates"]:
            if _is_non_finite(sentence, verb["at"]) and not _LIGHT.fullmatch(verb["sense"]):
                ours = subjects.get(spans[verb["at"]].stop, set())
                doer = _characters(verb, spans, "(C-)?ARG0")
                numbered = _characters(verb, spans, r"([CR]-)?ARG[\dA]")
                count["right"] += bool(ours & doer)
                count["given"] += bool(ours) and (bool(doer) or not ours & numbered)
                count["wanted"] += bool(doer)
    return {
        "F of the doers of non-finite verbs": per_cent(2 * count["right"], count["given"] + count["wanted"])
    }


def _is_non_finite(sentence: Record, at: int) -> bool:
    before = [word.lower() for word in sentence["words"][max(at - 2, 0) : at]]
    return sentence["tags"][at] == "VBG" or (sentence["tags"][at] == "VB" and "to" in before)


def _characters(predicate: Record, spans: list[range], labels: str) -> set[int]:
    roles = (spans[start:end] for label, start, end in predicate["roles"] if re.fullmatch(labels, label))
    return {place for words in roles for word in words for place in word}


def gold_noun_roles(sentence: Record, tree: list[int] | None) -> Iterator[NounRole]:
    """ARG0 and ARG1 of each nominal predicate; with a tree, only those in the noun's own phrase."""
    spans = places(sentence["text"], sentence["words"])
    for noun in sentence["predicates"]:
        if sentence["tags"][noun["at"]].startswith("NN"):
            for label, start, end in noun["roles"]:
                if label in _NOUN_ROLES and (tree is None or noun["at"] in tree[start:end]):
                    filler = range(spans[start].start, spans[end - 1].stop)
                    yield NounRole(spans[noun["at"]].stop, _NOUN_ROLES[label], filler)


def our_noun_roles(graph: Graph) -> set[NounRole]:
    """A filler is the last character of its head word."""
    verbs = {row["verb_end"] for row in facts(graph)}
    found = set()
    for row in facts(graph, nouns=True):
        for role in _NOUN_ROLES.values():
            if row[role] and row["verb_end"] not in verbs:
                head = row[f"{role}_head"]
                end = (graph.text or "").find(head, row[f"{role}_start"]) + len(head)
                found.add(NounRole(row["verb_end"], role, range(end - 1, end)))
    return found


def matches(ours: NounRole, gold: NounRole) -> bool:
    return (ours.noun, ours.role) == (gold.noun, gold.role) and ours.filler.start in gold.filler


def phrase_trees(treebank: list[Graph]) -> dict[str | None, list[int]]:
    """Each sentence's heads, less those that UD gives a predicate noun for the sake of its clause."""
    within = ("nmod", "compound", "amod", "acl", "nummod", "det", "appos")
    trees = {}
    for graph in treebank:
        relations = graph.extra["annotation"]["conllu"]["relations"]
        pairs = zip(graph.tree or (), relations, strict=True)
        trees[graph.id] = [head if relation.startswith(within) else -1 for head, relation in pairs]
    return trees


def noun_scores(sentences: list[Record], graphs: list[Graph], treebank: list[Graph]) -> dict[str, float]:
    """Every role that we give counts, whether or not PropBank takes its noun for a predicate."""
    trees, count = phrase_trees(treebank), Counter[str]()
    for sentence, graph in zip(sentences, graphs, strict=True):
        gold, ours = list(gold_noun_roles(sentence, trees[sentence["id"]])), our_noun_roles(graph)
        anywhere = list(gold_noun_roles(sentence, None))  # UD hangs a shared phrase on one conjunct only
        count["given"] += len(ours)
        count["right"] += sum(any(matches(each, other) for other in anywhere) for each in ours)
        count["wanted"] += len(gold)
        count["found"] += sum(any(matches(each, other) for each in ours) for other in gold)
    return {
        "precision of the roles of nouns": per_cent(count["right"], count["given"]),
        "recall of the roles of nouns": per_cent(count["found"], count["wanted"]),
    }
