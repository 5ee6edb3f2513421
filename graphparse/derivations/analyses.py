"""Running the agenda over a batch, and reading off its derivations with their arcs and tops."""

from collections.abc import Sequence
from functools import partial
from itertools import repeat
from typing import NamedTuple

import numpy as np

from graphparse.ccg import dependencies
from graphparse.ccg.derivation import Derivation
from graphparse.derivations import signs as sign
from graphparse.derivations.agenda import (
    DRAFT,
    FIRST,
    SAME_END,
    SCORE,
    SECOND,
    START,
    STEP,
    Agenda,
    Evidence,
    Limits,
    has_run_dry,
    is_top,
    make_agenda,
    search,
    top_gains,
)
from graphparse.derivations.costs import UNIT, Costs
from graphparse.derivations.grammar import MAX_UNARY, NONE, Grammar
from graphparse.derivations.output import Analysis
from graphparse.derivations.signs import apply_rule
from graphparse.graph import Arc, Graph
from treeconv.jit import inlined, kernel, widen

FRAGMENT_COST = 6 * UNIT
# The haste, width and effort of each pass. A sentence goes on to the next if it runs out of effort or room
# before it has all the analyses that are wanted.
PASSES = ((0, 1000, 2000), (UNIT // 10, 16, 20000), (UNIT, 4, 20000), (4 * UNIT, 4, 100000))
STEPS_PER_WORD, ARCS_PER_WORD = 2 * (1 + MAX_UNARY), 4
ANALYSES, STEPS, ARCS = range(3)
_LABELS = np.array([str(slot) for slot in range(128)], object)
_new_arc = partial(tuple.__new__, Arc)


class _Record(NamedTuple):
    """What the kernels found. An analysis is partial if some of its arcs are missing here."""

    analyses: np.ndarray  # int64[, 5]: the sentence, score, whether partial, and its steps' start and stop
    steps: np.ndarray  # int32: in post-order, backwards
    arcs: np.ndarray  # int64: the analysis, predicate, argument, slot and long range, packed so as to sort
    used: np.ndarray  # int64[3]: ANALYSES, STEPS and ARCS
    waiting: np.ndarray  # int64[places]: the items yet to be read
    rows: np.ndarray  # int64[places + 1, 2]: the score and last item of the best fragments that end there


def analyse(
    grammar: Grammar, costs: Costs, evidence: Evidence, sentences: list[list[str]], count: int = 1
) -> list[list[Analysis]]:
    """Up to `count` readings of each sentence, best first. With no spanning analysis, its fragments.

    A search for several runs out of room sooner than a search for one, so it only adds to what that finds.
    """
    run = partial(_analyse, grammar, costs, evidence, sentences)
    best = run(range(len(sentences)), 1)
    if count == 1:
        return best
    more = run([number for number, [first] in enumerate(best) if first.spans], count)
    return [
        _distinct(first + [each for each in rest if each.spans])[:count]
        for first, rest in zip(best, more, strict=True)
    ]


def _distinct(analyses: list[Analysis]) -> list[Analysis]:
    """The best derivation of each reading, best first."""
    readings: dict[tuple, Analysis] = {}
    for each in sorted(analyses, key=lambda each: -each.score):
        readings.setdefault((*each.derivation.categories(), *(arc[:3] for arc in each.arcs)), each)
    return list(readings.values())


def _analyse(
    grammar: Grammar,
    costs: Costs,
    evidence: Evidence,
    sentences: list[list[str]],
    chosen: Sequence[int],
    count: int,
) -> list[list[Analysis]]:
    """What every pass found for each sentence, which is nothing unless it is among the `chosen`."""
    passes = tuple(Limits(haste, width * count, effort * count, count) for haste, width, effort in PASSES)
    most = 1 + len(passes) * (count - 1)  # only a sentence's last pass can reach `count` goals
    agenda, room = make_agenda(sentences, count), most * int(evidence.starts[-1])
    record = _Record(
        np.empty((most * len(sentences), 5), np.int64),
        np.empty(room * STEPS_PER_WORD, np.int32),
        np.empty(room * ARCS_PER_WORD, np.int64),
        np.zeros(3, np.int64),
        np.empty(len(agenda.latest), np.int64),
        np.zeros((len(agenda.latest), 2), np.int64),
    )
    _run(costs, evidence, agenda, passes, np.array(chosen, np.int64), record)
    rows, steps, packed = (table[:used] for table, used in zip(record, record.used, strict=False))
    nodes, packed = list(map(grammar.nodes.__getitem__, steps.tolist())), np.sort(packed)
    predicates, arguments = (((packed >> shift & 4095) - 1).tolist() for shift in (20, 8))
    labels, long_range = _LABELS[packed >> 1 & 127].tolist(), (packed & 1 > 0).tolist()
    arcs = list(map(_new_arc, zip(predicates, arguments, labels, long_range, repeat(None), repeat(None))))
    # An analysis's tops come first, as the arcs of place 0.
    firsts = np.arange(len(rows) + 1, dtype=np.int64) << 32
    bounds = np.searchsorted(packed, firsts[:, None] | [0, 1 << 20]).ravel().tolist()
    analyses: list[list[Analysis]] = [[] for _ in sentences]
    for row, (sentence, score, is_partial, start, stop) in enumerate(rows.tolist()):
        derivation, (low, middle, high) = (
            Derivation(tuple(nodes[start:stop][::-1])),
            bounds[2 * row : 2 * row + 3],
        )
        own, tops = arcs[middle:high], arguments[low:middle]
        if is_partial:
            graph = Graph(sentences[sentence], derivation=derivation)
            own, tops = dependencies.derive(graph), dependencies.tops(graph)
        analyses[sentence].append(Analysis(score / UNIT, derivation, own, tops))
    return analyses


@kernel
def _run(
    costs: Costs,
    evidence: Evidence,
    agenda: Agenda,
    passes: tuple[Limits, ...],
    chosen: np.ndarray,
    record: _Record,
) -> None:
    for sentence in chosen:
        root, before = widen(evidence.starts[sentence]), record.used[ANALYSES]
        places = evidence.starts[sentence + 1] - root
        for number in range(len(passes)):
            reached = search(costs, evidence, agenda, passes[number], sentence)
            is_last = reached == passes[number].analyses or has_run_dry(agenda) or number == len(passes) - 1
            has_failed = is_last and not reached and record.used[ANALYSES] == before
            for goal in range(1 if has_failed else reached):
                if reached:
                    trees, score = 1, agenda.drafts[agenda.goals[goal], SCORE]
                    record.waiting[0] = agenda.drafts[agenda.goals[goal], FIRST]
                else:
                    trees, score = _fragments(evidence, agenda, record, root, places)
                row = record.analyses[record.used[ANALYSES]]
                row[0], row[1], row[3] = sentence, score, record.used[STEPS]
                row[2] = _read(costs, agenda, record, trees, root, record.used[ARCS] + places * ARCS_PER_WORD)
                row[4] = record.used[STEPS]
                record.used[ANALYSES] += 1
            if is_last:
                break


@inlined
def _fragments(
    evidence: Evidence, agenda: Agenda, record: _Record, root: int, places: int
) -> tuple[int, int]:
    """Put the best row of items in `waiting`, and return their number and score.

    One item alone will not do, since its category would be no root's.
    """
    items, drafts, rows = agenda.items, agenda.drafts, record.rows
    for end in range(2, places + 1):
        item, rows[end, 1] = widen(agenda.latest[end, 1]), NONE
        while item != NONE:
            start = drafts[items[item, DRAFT], START]
            total = rows[start, 0] + drafts[items[item, DRAFT], SCORE] - FRAGMENT_COST
            total += max(top_gains(evidence, agenda, item, root), 0)
            if (end - start < places - 1 or places == 2) and (rows[end, 1] == NONE or total >= rows[end, 0]):
                rows[end, 0], rows[end, 1] = total, item
            item = widen(items[item, SAME_END])
    trees, end = 0, places
    while end > 1:
        record.waiting[trees], trees, end = rows[end, 1], trees + 1, drafts[items[rows[end, 1], DRAFT], START]
    for tree in range(trees // 2):
        record.waiting[tree], record.waiting[trees - 1 - tree] = (
            record.waiting[trees - 1 - tree],
            record.waiting[tree],
        )
    return trees, rows[places, 0]


@inlined
def _read(costs: Costs, agenda: Agenda, record: _Record, trees: int, root: int, room: int) -> bool:
    """Record the trees in `waiting`, and return whether the analysis is partial."""
    signs, found, waiting, is_partial = agenda.signs, agenda.signs.found, record.waiting, False
    for tree in waiting[:trees]:
        is_partial |= signs.marks[tree, 0, sign.PARTIAL] != 0
        for mark in range(1, 1 + signs.marks[tree, 0, sign.MARKS]):
            if is_top(signs, tree, mark):
                _record_arc(record, room, signs.marks[tree, mark, sign.WORD] - root << 8)
    while trees:
        trees -= 1
        draft = agenda.drafts[agenda.items[waiting[trees], DRAFT]]
        record.steps[record.used[STEPS]] = draft[STEP]
        record.used[STEPS] += 1
        for child in (draft[FIRST], draft[SECOND]):
            waiting[trees], trees = child, trees + (child != NONE)
        if draft[FIRST] != NONE:
            rule, spare = draft[STEP] - costs.lexical, len(agenda.items)
            for arc in found[: apply_rule(costs.steps, signs, spare, rule, draft[FIRST], draft[SECOND])]:
                pair = arc[sign.WORD] - root << 20 | arc[sign.ARGUMENT] - root << 8
                _record_arc(record, room, pair | arc[sign.SLOT] << 1 | arc[sign.LONG_RANGE])
    return is_partial or record.used[ARCS] == room


@inlined
def _record_arc(record: _Record, room: int, arc: int) -> None:
    if record.used[ARCS] < room:
        record.arcs[record.used[ARCS]] = record.used[ANALYSES] << 32 | arc
        record.used[ARCS] += 1
