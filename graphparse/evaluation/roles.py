"""Who did what: scores that hold between any two schemes and tokenisations."""

from array import array
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from graphparse.evaluation.alignment import Graphs, Passage, passages
from graphparse.evaluation.answers import ROLES, Answers, Fact, answers, facts
from graphparse.evaluation.dependencies import per_cent
from graphparse.graph import Graph

FactReader = Callable[[Graph], Iterable[Fact]]


class RoleCounts(NamedTuple):
    """The facts that are counted in each gold sentence."""

    gold_subjects: int
    system_subjects: int
    right_subjects: int
    gold_objects: int
    system_objects: int
    right_objects: int

    @property
    def gold_pairs(self) -> int:
        return self.gold_subjects + self.gold_objects

    @property
    def system_pairs(self) -> int:
        return self.system_subjects + self.system_objects


def role_measures(counts: RoleCounts) -> dict[str, Any]:
    """Every score, in per cent, under its JSON key. The counts may be arrays."""
    right = counts.right_subjects + counts.right_objects
    return {
        "role_P": per_cent(right, counts.system_pairs),
        "role_R": per_cent(right, counts.gold_pairs),
        "role_F": per_cent(2 * right, counts.gold_pairs + counts.system_pairs),
        "subject_F": per_cent(2 * counts.right_subjects, counts.gold_subjects + counts.system_subjects),
        "object_F": per_cent(2 * counts.right_objects, counts.gold_objects + counts.system_objects),
    }


@dataclass(frozen=True, kw_only=True)
class RoleScores:
    """Precision, recall and F of who did what, in per cent.

    Attributes:
        sentences: How many gold sentences were scored.
        facts: How many (verb, role, noun) the gold graphs have.
        role_p, role_r, role_f: Precision, recall and F of those.
        subject_f, object_f: F of the subjects alone, and of the objects alone.
        counts: One row for each gold sentence, with a column for each field of `totals`.
        totals: The sums of those columns.
    """

    sentences: int
    facts: int
    role_p: float
    role_r: float
    role_f: float
    subject_f: float
    object_f: float
    counts: np.ndarray = field(repr=False, compare=False)
    totals: RoleCounts = field(repr=False)

    def per_cents(self) -> dict[str, float]:
        """Gather the scores.

        Returns:
            Each under its JSON key, such as "role_F".
        """
        return role_measures(self.totals)

    def as_dict(self) -> dict[str, Any]:
        """Gather everything as JSON values.

        Returns:
            What `graphparse evaluate --roles --json` prints.
        """
        return {"sentences": self.sentences, "facts": self.facts, **self.per_cents()}


def evaluate_roles(gold: Graphs, system: Graphs) -> RoleScores:
    """Score the subjects and objects of a system's verbs.

    The two sides may differ in scheme, as CCG and UD do, and in how words and sentences are cut.

    Args:
        gold: The right graphs, or their file.
        system: The system's graphs for the same text, or their file.

    Returns:
        Precision, recall and F of who did what.

    Raises:
        InputError: The two do not spell the same text. It names the first place.
    """
    return scores_of(count_facts(gold, system))


def count_facts(
    gold: Graphs,
    system: Graphs,
    facts_of: FactReader = facts,
    answers_of: Callable[[Graph], Answers] = answers,
) -> np.ndarray:
    """A row of `RoleCounts` for each gold sentence."""
    rows = array("i")
    for passage in passages(gold, system, any_cut=True):
        for graph, found in zip(passage.golds, _in_gold_words(passage, facts_of), strict=True):
            rows.extend(_count(answers_of(graph), found))
    return np.array(rows, dtype=np.int32).reshape(-1, len(RoleCounts._fields))


def scores_of(counts: np.ndarray) -> RoleScores:
    totals = RoleCounts._make(counts.sum(axis=0, dtype=np.int64).tolist())
    values = {key.lower(): value for key, value in role_measures(totals).items()}
    return RoleScores(sentences=len(counts), facts=totals.gold_pairs, counts=counts, totals=totals, **values)


def _in_gold_words(passage: Passage, facts_of: FactReader) -> list[list[Fact]]:
    """A fact falls to the gold sentence of its verb. A noun in another sentence gets a negative number."""
    found: list[list[Fact]] = [[] for _ in passage.golds]
    for graph, places in zip(passage.systems, passage.places(), strict=True):
        for verb, role, noun in facts_of(graph):
            (sentence, gold_verb), (home, gold_noun) = places[verb], places[noun]
            found[sentence].append((gold_verb, role, gold_noun if home == sentence else -1 - noun))
    return found


def _count(expected: Answers, found: list[Fact]) -> RoleCounts:
    """Several words of one name make one fact. A word in two names stands for the shorter."""
    stated: Answers = {question: set() for question in expected}
    for verb, role, noun in found:
        if (verb, role) in expected:
            names = (name for name in expected[verb, role] if noun in name)
            stated[verb, role].add(min(names, key=len, default=frozenset([noun])))
    right = {question: names & stated[question] for question, names in expected.items()}
    return RoleCounts._make(
        sum(len(names) for (_, role), names in side.items() if role == wanted)
        for wanted in ROLES
        for side in (expected, stated, right)
    )
