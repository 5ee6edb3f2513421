"""Score verbs' lemmas, particles, modals and negation against UD trees, into docs/results-facts.md.

The gold marks are read straight off the trees, with none of the code that reads our own graphs.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import click

import graphparse
from eval.options import data_option
from eval.report import Findings, publish, table
from graphparse.models.bundled import BUNDLED
from graphparse.text import normalise_words

PAGE = Path(__file__).parents[1] / "docs" / "results-facts.md"
CORPORA = ("ud/ewt/dev", "ud/gum/dev")
PEER = "en_core_web_sm"
MARKS = ("particle", "modal", "negated")

_NO_CLAUSE = ("amod", "case", "mark", "fixed", "compound")
_AUXILIARY = ("aux", "auxpass", "cop")
_ARGUMENTS = ("nsubj", "nsubjpass", "obj", "dobj", "iobj", "attr")
_NEGATORS = ("not", "n't", "never", "neither", "nor", "without")
_NEGATIVE_PRONOUNS = ("nobody", "none", "nothing", "neither", "noone", "no-one")
_MODALS = {"ca": "can", "wo": "will", "'ll": "will", "'d": "would", "sha": "shall"}


class Word(NamedTuple):
    """A node of a tree, in UD's scheme or in spaCy's."""

    span: tuple[int, int]
    lemma: str
    tag: str
    is_verb: bool
    head: int
    relation: str


class Verb(NamedTuple):
    lemma: str
    particle: str | None
    modal: str | None
    negated: bool


Verbs = dict[tuple[int, int], Verb]  # by their spans in the sentence


def gold_tree(graph: graphparse.Graph) -> list[Word]:
    columns, relations = graph.extra["conllu"], graph.extra["annotation"]["conllu"]["relations"]
    text, place, tree = graph.text or "", 0, []
    for word, lemma, tag, kind, head, label in zip(
        graph.words,
        columns["lemmas"],
        graph.tags or (),
        columns["upos"],
        graph.tree or (),
        relations,
        strict=True,
    ):
        start = text.find(word, place)
        place = start + len(word) if start >= 0 else place
        relation = "prt" if label == "compound:prt" else label.partition(":")[0]
        is_verb = kind in ("VERB", "AUX") and relation not in (*_NO_CLAUSE, "aux")
        tree.append(Word((start, start + len(word)), lemma.lower(), tag, is_verb, head, relation))
    return tree


def peer_tree(document: Any) -> list[Word]:
    tree = []
    for token in document:
        lemma = normalise_words([token.lemma_.lower()])[0]
        is_verb = token.tag_.startswith(("VB", "MD")) and token.dep_ not in _NO_CLAUSE + _AUXILIARY
        span, head = (token.idx, token.idx + len(token)), -1 if token.dep_ == "ROOT" else token.head.i
        tree.append(Word(span, _MODALS.get(lemma, lemma), token.tag_, is_verb, head, token.dep_))
    return tree


def verbs_of_tree(tree: list[Word]) -> Verbs:
    below: list[list[int]] = [[] for _ in range(len(tree) + 1)]
    for place, word in enumerate(tree):
        below[word.head].append(place)
    found = {}
    for place, word in enumerate(tree):
        if word.is_verb:
            clause = _clause(tree, place)
            own = [tree[other] for other in below[clause]]
            particle = next((other.lemma for other in own if other.relation == "prt"), None)
            modal = next((other.lemma for other in own if (other.relation, other.tag) == ("aux", "MD")), None)
            found[word.span] = Verb(word.lemma, particle, modal, _is_negated(tree, below, clause))
    return found


def _clause(tree: list[Word], place: int) -> int:
    return tree[place].head if tree[place].relation in _AUXILIARY else place


def _is_negated(tree: list[Word], below: list[list[int]], clause: int) -> bool:
    """By an adverb, "nor" or "without" on the clause's head, or by a negative argument or predicate noun."""
    lemmas = [*(word.lemma for word in tree), ""]
    if tree[clause].relation == "pcomp" and lemmas[tree[clause].head] == "without":
        return True
    for place in below[clause]:
        if tree[place].relation in ("advmod", "neg", "cc", "preconj", "mark"):
            if lemmas[place] in _NEGATORS and lemmas[place + 1] != "only":
                return True
            if lemmas[place - 1] == "no" and lemmas[place] in ("long", "longer"):
                return True
    return any(
        lemmas[noun] in _NEGATIVE_PRONOUNS or any(_denies(tree[other]) for other in below[noun])
        for noun in (clause, *(place for place in below[clause] if tree[place].relation in _ARGUMENTS))
    )


def _denies(word: Word) -> bool:
    return word.relation in ("det", "cc", "preconj") and word.lemma in ("no", "neither")


def verbs_of_graph(graph: graphparse.Graph) -> Verbs:
    assert graph.spans is not None
    return {
        graph.spans[each.position]: Verb(each.lemma.split()[0], each.particle, each.modal, each.negated)
        for each in graph.predicates()
        if each.lemma
    }


def compared(tree: list[Word], system: Verbs) -> Iterator[tuple[str, int, Any, Any]]:
    """(what, where, gold value, system's value) for each lemma that both have, and each mark that either has.

    A mark belongs to a clause, since schemes differ on whether "is" or "broken" is the verb of "is broken".
    UD does not say whether the "will not" of "will not buy or sell" reaches "sell", so that is not scored.
    """
    gold = verbs_of_tree(tree)
    for span, verb in gold.items():
        yield "verb", span[1], True, span in system
        if span in system:
            yield "lemma", span[1], verb.lemma, system[span].lemma
    clauses = {word.span[1]: _clause(tree, place) for place, word in enumerate(tree)}
    for mark in MARKS:
        wanted, found = (
            {
                clauses.get(end, -end): value
                for (_, end), verb in side.items()
                if (value := getattr(verb, mark))
            }
            for side in (gold, system)
        )
        for clause in wanted | found:
            is_conjunct = clause >= 0 and tree[clause].relation == "conj" and mark != "particle"
            if clause in wanted or not (is_conjunct and wanted.get(tree[clause].head) == found[clause]):
                end = tree[clause].span[1] if clause >= 0 else -clause
                yield mark, end, wanted.get(clause), found.get(clause)


def scores(trees: list[list[Word]], system: Iterable[Verbs]) -> list[str]:
    """Each is an F, which for lemmas is their accuracy. That of verbs is their recall."""
    right, wanted, found = Counter[str](), Counter[str](), Counter[str]()
    for tree, verbs in zip(trees, system, strict=True):
        for what, _, gold, value in compared(tree, verbs):
            right[what] += gold == value
            wanted[what] += bool(gold)
            found[what] += bool(value) or what == "verb"
    return [f"{200 * right[what] / (wanted[what] + found[what]):.1f}" for what in ("verb", "lemma", *MARKS)]


@click.command(help=__doc__)
@data_option
@click.option("--model", metavar="MODEL", help="Print the scores of this model alone, and leave the page.")
def main(data: Path, model: str | None) -> None:
    rows = []
    for name in CORPORA:
        gold = list(graphparse.read(data / f"{name}.conllu.gz"))
        trees, texts = list(map(gold_tree, gold)), [graph.text or "" for graph in gold]
        systems = {
            f"`{each}`": map(verbs_of_graph, graphparse.load(each).parse_many(texts))
            for each in ([model] if model else BUNDLED)
        }
        if not model:
            import spacy

            documents = spacy.load(PEER, exclude=["ner"]).pipe(texts, batch_size=64)
            systems[f"spaCy `{PEER}`"] = map(verbs_of_tree, map(peer_tree, documents))
        rows += [[f"`{name}`", system, *scores(trees, verbs)] for system, verbs in systems.items()]
    figures = table(("corpus", "model", "verbs found", "lemmas", "particles", "modals", "negation"), rows)
    click.echo(figures)
    if not model:
        publish(Findings({"verbs": figures}), PAGE)


if __name__ == "__main__":
    main()
