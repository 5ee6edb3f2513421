"""Precision, recall, F and exact match of a system's graphs against gold ones."""

from array import array
from collections.abc import Iterable
from dataclasses import dataclass, field
from operator import eq
from typing import Any, NamedTuple

import numpy as np

from graphparse.errors import warn
from graphparse.evaluation.alignment import Aligned, align
from graphparse.evaluation.breakdowns import Breakdowns, Row
from graphparse.evaluation.dependencies import Dependencies, dependencies, per_cent
from graphparse.files.atomic import PathLike
from graphparse.formats.ccg.outcomes import is_failure
from graphparse.graph import Graph
from graphparse.text.normalise import normalise_tags


class Counts(NamedTuple):
    """What is counted in each gold sentence. Every score is a ratio of sums of these."""

    sentences: int
    gold_pairs: int
    system_pairs: int
    right_pairs: int
    unlabelled_matches: int
    gold_dependencies: int
    system_dependencies: int
    right_dependencies: int
    labelled_matches: int
    gold_tags: int
    right_tags: int
    gold_categories: int
    right_categories: int
    gold_words: int
    system_words: int
    right_words: int
    system_sentences: int
    right_sentences: int
    certified: int
    failures: int


def measures(counts: Counts) -> dict[str, Any]:
    """Every score, in per cent, under its JSON key. The counts may be arrays."""
    return {
        "UP": per_cent(counts.right_pairs, counts.system_pairs),
        "UR": per_cent(counts.right_pairs, counts.gold_pairs),
        "UF": per_cent(2 * counts.right_pairs, counts.gold_pairs + counts.system_pairs),
        "UEM": per_cent(counts.unlabelled_matches, counts.sentences),
        "LP": per_cent(counts.right_dependencies, counts.system_dependencies),
        "LR": per_cent(counts.right_dependencies, counts.gold_dependencies),
        "LF": per_cent(2 * counts.right_dependencies, counts.gold_dependencies + counts.system_dependencies),
        "LEM": per_cent(counts.labelled_matches, counts.sentences),
        "tag_accuracy": per_cent(counts.right_tags, counts.gold_tags),
        "category_accuracy": per_cent(counts.right_categories, counts.gold_categories),
        "certified": per_cent(counts.certified, counts.system_sentences),
        "coverage": per_cent(counts.sentences - counts.failures, counts.sentences),
        "token_F": per_cent(2 * counts.right_words, counts.gold_words + counts.system_words),
        "sentence_F": per_cent(2 * counts.right_sentences, counts.sentences + counts.system_sentences),
    }


_KEYS = tuple(measures(Counts._make([0] * len(Counts._fields))))


@dataclass(frozen=True, kw_only=True)
class Scores:
    """Scores in per cent. One that the input gives no ground for is None.

    Attributes:
        sentences: How many gold sentences were scored.
        up, ur, uf: Precision, recall and F of the (predicate, argument) pairs.
        uem: The share of the sentences whose pairs are all right.
        lp, lr, lf, lem: The same with labels, which in CCG include the predicate's category.
        tag_accuracy: The share of the gold part-of-speech tags that the system has.
        category_accuracy: Likewise, of the gold categories.
        certified: The share of the system's sentences whose decoding is exact.
        coverage: The share of the sentences that the system did not fail on, if it failed on any.
        token_f: F of the system's words, if its words or sentences are cut differently from the gold ones.
        sentence_f: Likewise, F of its sentences.
        breakdowns: The rows of each breakdown that was asked for.
        counts: One row for each gold sentence, with a column for each field of `totals`.
        totals: The sums of those columns.
    """

    sentences: int
    up: float
    ur: float
    uf: float
    uem: float
    lp: float | None = None
    lr: float | None = None
    lf: float | None = None
    lem: float | None = None
    tag_accuracy: float | None = None
    category_accuracy: float | None = None
    certified: float | None = None
    coverage: float | None = None
    token_f: float | None = None
    sentence_f: float | None = None
    breakdowns: dict[str, list[Row]] = field(repr=False)
    counts: np.ndarray = field(repr=False, compare=False)
    totals: Counts = field(repr=False)

    def per_cents(self) -> dict[str, float]:
        """Gather the scores.

        Returns:
            Those that are not None, under their JSON keys, such as "UF".
        """
        return {key: value for key in _KEYS if (value := getattr(self, key.lower())) is not None}

    def as_dict(self) -> dict[str, Any]:
        """Gather everything as JSON values.

        Returns:
            What `graphparse evaluate --json` prints.
        """
        breakdowns = {"breakdowns": self.breakdowns} if self.breakdowns else {}
        return {"sentences": self.sentences, **self.per_cents(), **breakdowns}


def evaluate(
    gold: Iterable[Graph] | PathLike,
    system: Iterable[Graph] | PathLike,
    *,
    breakdowns: str | Iterable[str] = (),
) -> Scores:
    """Score a system's graphs against gold ones. Tops count only if the gold graphs have some.

    Args:
        gold: The right graphs, or their file.
        system: The system's graphs for the same text, or their file.
        breakdowns: Any of "label", "arc-length", "sentence-length", "long-range", "construction" and
            "predicates", or "all".

    Returns:
        Precision, recall, F and exact match, with and without labels.

    Raises:
        InputError: The sentences or words do not line up. It names the first place.

    Example:
        >>> words, arcs = ["Prices", "rose", "fast"], [graphparse.Arc(1, 0), graphparse.Arc(2, 1)]
        >>> gold, system = graphparse.Graph(words, arcs=arcs), graphparse.Graph(words, arcs=arcs[:1])
        >>> scores = graphparse.evaluate([gold], [system])
        >>> scores.up, scores.ur
        (100.0, 50.0)
    """
    names = [breakdowns] if isinstance(breakdowns, str) else list(breakdowns)
    # Until a gold top is met, the corpus may be one that marks none, so it is counted both ways.
    tallies = {with_tops: (Breakdowns(names), array("i")) for with_tops in (True, False)}
    in_gold: set[str] = set()
    in_system: set[str] = set()
    unconverted = 0
    for sentence in align(gold, system):
        if sentence.gold.words and is_failure(sentence.gold):
            unconverted += 1
            continue
        is_ccg = sentence.gold.categories is not None
        expected, found = dependencies(sentence.gold, is_ccg), dependencies(sentence.system, is_ccg)
        if sentence.gold.tops:
            tallies.pop(False, None)
        for with_tops, (tables, rows) in tallies.items():
            counted = found if with_tops else found.without_tops()
            rows.extend(_count(sentence, expected, counted))
            tables.add(sentence, expected, counted)
        in_gold.update(_layers(sentence.gold))
        for graph in sentence.system_sentences:
            in_system.update(_layers(graph))
    if unconverted:
        warn(f"gold sentences that were not converted are left out of the scores: {unconverted}")
    tables, rows = tallies[min(tallies)]
    counts = np.array(rows, dtype=np.int32).reshape(-1, len(Counts._fields))
    totals = Counts._make(counts.sum(axis=0, dtype=np.int64).tolist())
    values, keys = measures(totals), _grounded_keys(totals, in_gold, in_system)
    return Scores(
        sentences=totals.sentences,
        breakdowns=tables.tables("LF" in keys),
        counts=counts,
        totals=totals,
        **{key.lower(): values[key] for key in keys},
    )


def _layers(graph: Graph) -> list[str]:
    present = {
        "arcs": graph.arcs,
        "labels": any(arc.label is not None for arc in graph.arcs),
        "slots": graph.categories and any(arc.label and arc.label.isdigit() for arc in graph.arcs),
        "tags": graph.tags,
        "categories": graph.categories,
        "decoding": graph.decoding,
    }
    return [layer for layer, content in present.items() if content]


def _grounded_keys(totals: Counts, in_gold: set[str], in_system: set[str]) -> list[str]:
    """The scores that mean something, given what each side holds."""
    labelled = "labels" in in_gold and ("labels" in in_system or "arcs" not in in_system)
    if labelled and "slots" in in_gold and "arcs" in in_system and "categories" not in in_system:
        warn("no labelled scores: the gold arcs are CCG dependencies, and the system gives no categories")
        labelled = False
    recut = totals.right_words < totals.gold_words or totals.right_sentences < totals.sentences
    grounds = {
        "UP UR UF UEM": True,
        "LP LR LF LEM": labelled,
        "tag_accuracy": totals.gold_tags and "tags" in in_system,
        "category_accuracy": totals.gold_categories and "categories" in in_system,
        "certified": "decoding" in in_system,
        "coverage": totals.failures,
        "token_F sentence_F": recut,
    }
    return [key for keys, grounded in grounds.items() if grounded for key in keys.split()]


def _count(sentence: Aligned, expected: Dependencies, found: Dependencies) -> Counts:
    gold, system = sentence.gold, sentence.system
    categories = [category if category != "_" else None for category in gold.categories or ()]
    return Counts(
        sentences=1,
        gold_pairs=len(expected.unlabelled),
        system_pairs=len(found.unlabelled),
        right_pairs=len(expected.unlabelled & found.unlabelled),
        unlabelled_matches=expected.unlabelled == found.unlabelled,
        gold_dependencies=len(expected.labelled),
        system_dependencies=len(found.labelled),
        right_dependencies=len(expected.labelled.keys() & found.labelled.keys()),
        labelled_matches=expected.labelled.keys() == found.labelled.keys(),
        gold_tags=len(gold.tags or ()),
        right_tags=_right_tags(gold, system),
        gold_categories=len(categories) - categories.count(None),
        right_categories=sum(map(eq, categories, system.categories or ())),
        gold_words=len(gold.words),
        system_words=sentence.system_words,
        right_words=sentence.matched_words,
        system_sentences=len(sentence.system_sentences),
        right_sentences=sentence.matched_sentence,
        certified=sum(bool(g.decoding and g.decoding.exact) for g in sentence.system_sentences),
        failures=bool(gold.words) and (not system.words or is_failure(system)),
    )


def _right_tags(gold: Graph, system: Graph) -> int:
    if not gold.tags or not system.tags:
        return 0
    if gold.tags == system.tags:
        return len(gold.tags)
    return sum(map(eq, normalise_tags(gold.words, gold.tags), normalise_tags(system.words, system.tags)))
