"""Best-first search for the derivations that agree most with given scores of categories and arcs.

A derivation scores its categories' log odds and its dependencies' gains, less its rules' costs. Drafts wait
on an agenda, ranked as in A* by their score and their hope: the gains of all the good arcs that they leave
possible. So where the scores already make a derivation, little else is ever built.

Within a sentence, place 0 is the virtual root and the words count from 1.
"""

from typing import NamedTuple

import numpy as np

from graphparse.derivations import signs as sign
from graphparse.derivations.costs import NEVER, UNIT, Costs
from graphparse.derivations.grammar import MAX_UNARY, NONE, RESULT, rules_for
from graphparse.derivations.multitags import Multitags
from graphparse.derivations.signs import Signs, apply_rule, enter_word, make_signs
from treeconv.jit import inlined, spliced, widen

# Columns of drafts. STEP is as in `Grammar.derivation`, or NONE for a goal above a spanning item. FIRST and
# SECOND are items. Drafts with one STATE combine alike, and those with one READING have the same categories
# and dependencies; both are hashes. RIVAL is the previous draft in the same bucket of states.
STEP, FIRST, SECOND, START, END, UNARY, SCORE, STATE, READING, RIVAL = range(10)
# Columns of items, which are the drafts that have left the agenda. The last two link those with one start,
# and those with one end.
DRAFT, CATEGORY, SAME_START, SAME_END = range(4)
DRAFTS, WAITING, ITEMS, GOALS, EFFORT = range(5)
DRAFT_BITS = 21
MAX_ITEMS = 1 << 17
URGENT = 1 << 40  # a priority above all others
MOST_STRAYS = 3  # a step's arcs cost no more than so many stray ones, or long coordinations would be lost
DRAFT_EFFORT = 16  # in tries of a pair of items
SLOTS = 8  # the last stands for any higher one too


class Evidence(NamedTuple):
    """The scores of a batch, in `costs.UNIT`. Nodes are numbered through it, each sentence's root first."""

    starts: np.ndarray  # int32[sentences + 1]: each sentence's root
    candidates: Multitags
    firsts: np.ndarray  # int32[nodes + 1]: where each predicate's arcs start. A root's are to the tops.
    arguments: np.ndarray  # int32[arcs]
    gains: np.ndarray  # int32[arcs, SLOTS]: by the slot that the arc fills, a top's being 0; -NEVER forbids
    stray: int  # the cost of an arc that is not listed


class Limits(NamedTuple):
    """How one pass searches. With no haste and no width to speak of, it is plain A*."""

    haste: int  # what a draft's priority gains for each of its words
    width: int  # items over one span
    effort: int  # for each word
    analyses: int  # how many are wanted


class Agenda(NamedTuple):
    """Room for the search of one sentence at a time."""

    drafts: np.ndarray  # int64[drafts, 10]
    heap: np.ndarray  # int64[drafts]: a priority, above the complement of a draft's number
    buckets: np.ndarray  # int32: the latest draft, by the hash of its state
    items: np.ndarray  # int32[items, 4]
    signs: Signs  # of the items
    latest: np.ndarray  # int32[places + 1, 2]: the last item that starts there, and the last that ends there
    cells: np.ndarray  # int32[places + 1, places + 1]: how many items have that start and end
    arcs: np.ndarray  # int32[places, places]: the evidence's arc from a predicate to an argument, or NONE
    hopes: np.ndarray  # int64[places + 1, places + 1]: the positive gains, summed along both axes
    goals: np.ndarray  # int32[analyses]: drafts
    used: np.ndarray  # int64[5]: DRAFTS, WAITING, ITEMS, GOALS and EFFORT


class Task(NamedTuple):
    """One pass over one sentence."""

    costs: Costs
    evidence: Evidence
    agenda: Agenda
    limits: Limits
    root: int
    places: int
    buckets: int  # how many are in use, a power of two
    strict: bool  # whether any arc is forbidden, so that no dependency may be overlooked


def make_agenda(sentences: list[list[str]], count: int) -> Agenda:
    places, drafts = max(map(len, sentences)) + 1, 1 << DRAFT_BITS - 2
    return Agenda(
        drafts=np.empty((drafts, 10), np.int64),
        heap=np.empty(drafts, np.int64),
        buckets=np.empty(drafts, np.int32),
        items=np.empty((MAX_ITEMS, 4), np.int32),
        signs=make_signs(MAX_ITEMS, sentences),
        latest=np.empty((places + 1, 2), np.int32),
        cells=np.empty((places + 1, places + 1), np.int32),
        arcs=np.empty((places, places), np.int32),
        hopes=np.zeros((places + 1, places + 1), np.int64),
        goals=np.empty(count, np.int32),
        used=np.zeros(5, np.int64),
    )


@spliced
def search(costs: Costs, evidence: Evidence, agenda: Agenda, limits: Limits, sentence: int) -> int:
    """Return how many `goals` were reached. Whatever happens, each word is left with an item."""
    root = widen(evidence.starts[sentence])
    places, buckets, used = evidence.starts[sentence + 1] - root, 256, agenda.used
    while buckets < min(16 * places * (places + limits.analyses), len(agenda.buckets)):
        buckets *= 2
    strict = _lay_out_gains(evidence, agenda, root, places)
    task = Task(costs, evidence, agenda, limits, root, places, buckets, strict)
    drafts = agenda.drafts
    _begin(task)
    while used[WAITING] and used[GOALS] < limits.analyses and used[ITEMS] < len(agenda.items):
        if used[EFFORT] > limits.effort * places and used[ITEMS] >= places - 1:
            break
        draft = _pop(agenda)
        if _is_outdone(task, drafts[draft, SCORE], drafts[draft, STATE], drafts[draft, READING], draft):
            continue
        if agenda.drafts[draft, STEP] == NONE:
            _reach(agenda, draft)
        elif _has_room(task, agenda.drafts[draft, START], agenda.drafts[draft, END]):
            _expand(task, _admit(task, draft))
    return used[GOALS]


@inlined
def has_run_dry(agenda: Agenda) -> bool:
    """Whether the last search ended for want of drafts to try, and not of effort or room."""
    return agenda.used[WAITING] == 0 and agenda.used[DRAFTS] < len(agenda.drafts) - 1


@inlined
def _lay_out_gains(evidence: Evidence, agenda: Agenda, root: int, places: int) -> bool:
    """Return whether any arc is forbidden."""
    arcs, hopes, strict = agenda.arcs, agenda.hopes, False
    for predicate in range(places):
        arc, stop, total = widen(evidence.firsts[root + predicate]), evidence.firsts[root + predicate + 1], 0
        for argument in range(places):
            arcs[predicate, argument] = NONE
            if arc < stop and evidence.arguments[arc] == root + argument:
                best = 0
                for slot in range(SLOTS):
                    best = max(best, evidence.gains[arc, slot])
                    strict |= evidence.gains[arc, slot] == -NEVER
                arcs[predicate, argument] = arc
                arc, total = arc + 1, total + best
            hopes[predicate + 1, argument + 1] = hopes[predicate, argument + 1] + total
    return strict


@inlined
def _gain(evidence: Evidence, agenda: Agenda, predicate: int, argument: int, slot: int) -> int:
    arc = agenda.arcs[predicate, argument]
    return -evidence.stray if arc == NONE else evidence.gains[arc, min(slot, SLOTS - 1)]


@spliced
def _begin(task: Task) -> None:
    """Empty the agenda, and draft the words. Each one's likeliest category goes first."""
    agenda, (starts, categories, odds) = task.agenda, task.evidence.candidates
    for counter in range(len(agenda.used)):
        agenda.used[counter] = 0
    for bucket in range(task.buckets):
        agenda.buckets[bucket] = NONE
    for start in range(task.places + 1):
        agenda.latest[start, 0] = agenda.latest[start, 1] = NONE
        for end in range(start, task.places + 1):
            agenda.cells[start, end] = 0
    for place in range(1, task.places):
        node = task.root + place
        for candidate in range(starts[node], starts[node + 1]):
            category, urgency = widen(categories[candidate]), URGENT * (candidate == starts[node])
            enter_word(task.costs.steps, agenda.signs, len(agenda.items), node, category)
            _draft(agenda, category, NONE, NONE, place, place + 1, 0)
            _offer(task, widen(UNIT * odds[candidate]), _mix(place << 16 | category), urgency)


@inlined
def _reach(agenda: Agenda, draft: int) -> None:
    """Add a goal. With haste, it may be a better derivation of a reading that was reached before."""
    goals, drafts, goal = agenda.goals, agenda.drafts, 0
    while goal < agenda.used[GOALS] and drafts[goals[goal], READING] != drafts[draft, READING]:
        goal += 1
    goals[goal], agenda.used[GOALS] = draft, max(agenda.used[GOALS], goal + 1)


@inlined
def _has_room(task: Task, start: int, end: int) -> bool:
    return task.agenda.cells[start, end] < task.limits.width or end - start in (1, task.places - 1)


@inlined
def _admit(task: Task, draft: int) -> int:
    """Make an item of a draft."""
    costs, agenda = task.costs, task.agenda
    drafts, items, item = agenda.drafts, agenda.items, agenda.used[ITEMS]
    step, start, end = drafts[draft, STEP], drafts[draft, START], drafts[draft, END]
    if step < costs.lexical:
        items[item, CATEGORY] = step
        enter_word(costs.steps, agenda.signs, item, task.root + start, step)
    else:
        rule = step - costs.lexical
        items[item, CATEGORY] = costs.tables.rules[rule, RESULT]
        apply_rule(costs.steps, agenda.signs, item, rule, drafts[draft, FIRST], drafts[draft, SECOND])
    items[item, DRAFT] = draft
    items[item, SAME_START], items[item, SAME_END] = agenda.latest[start, 0], agenda.latest[end, 1]
    agenda.latest[start, 0] = agenda.latest[end, 1] = item
    agenda.cells[start, end] += 1
    agenda.used[ITEMS] += 1
    return item


@spliced
def _expand(task: Task, item: int) -> None:
    """Draft all that can be made of a new item, alone or with its neighbours.

    One loop does all three, so that `_apply` is compiled into it only once.
    """
    agenda, items = task.agenda, task.agenda.items
    draft, category = items[item, DRAFT], items[item, CATEGORY]
    start, end = agenda.drafts[draft, START], agenda.drafts[draft, END]
    if end - start == task.places - 1 and task.costs.roots[category] != NEVER:
        _finish(task, item)
    left, right = widen(agenda.latest[start, 1]), widen(agenda.latest[end, 0])
    first, second = item, widen(NONE)
    while True:
        if second != NONE or agenda.drafts[draft, UNARY] < MAX_UNARY:
            other = widen(NONE if second == NONE else items[second, CATEGORY])
            low, high = rules_for(task.costs.tables, widen(items[first, CATEGORY]), other)
            agenda.used[EFFORT] += 1
            for rule in range(low, high):
                _apply(task, widen(rule), first, second)
        if left != NONE:
            first, second, left = left, item, widen(items[left, SAME_END])
        elif right != NONE:
            first, second, right = item, right, widen(items[right, SAME_START])
        else:
            return


@inlined
def _apply(task: Task, rule: int, first: int, second: int) -> None:
    costs, agenda = task.costs, task.agenda
    drafts, found, spare = agenda.drafts, agenda.signs.found, len(agenda.items)
    one = agenda.items[first, DRAFT]
    start, end, unary = drafts[one, START], drafts[one, END], drafts[one, UNARY] + 1
    score, reading = drafts[one, SCORE] - costs.rules[rule], drafts[one, READING]
    if second != NONE:
        other = agenda.items[second, DRAFT]
        end, unary = drafts[other, END], 0
        score, reading = score + drafts[other, SCORE], reading + drafts[other, READING]
    if not _has_room(task, start, end):
        return
    if costs.absorbs[rule]:
        score -= task.places - (end - start)  # of equals, the highest place for a punctuation mark
    loss, least = 0, NEVER
    for row in range(apply_rule(costs.steps, agenda.signs, spare, rule, first, second)):
        predicate, argument = found[row, sign.WORD] - task.root, found[row, sign.ARGUMENT] - task.root
        gain = _gain(task.evidence, agenda, predicate, argument, found[row, sign.SLOT])
        if gain == -NEVER:
            return
        score, loss, least = score + max(gain, 0), loss + max(-gain, 0), min(least, max(-gain, 0))
        reading += _mix(~(predicate << 20 | argument << 8 | found[row, sign.SLOT]))
    if agenda.signs.marks[spare, 0, sign.PARTIAL]:
        if task.strict:
            return
        loss = min(loss, least)  # pruning leaves few arcs to so long a list, so its best stands for all
    _draft(agenda, costs.lexical + rule, first, second, start, end, unary)
    _offer(task, score - min(loss, MOST_STRAYS * task.evidence.stray), reading, widen(0))


@spliced
def _finish(task: Task, item: int) -> None:
    """Draft the goal above a spanning item."""
    agenda = task.agenda
    draft = agenda.items[item, DRAFT]
    score = agenda.drafts[draft, SCORE] - task.costs.roots[agenda.items[item, CATEGORY]]
    score += top_gains(task.evidence, agenda, item, task.root)
    _draft(agenda, NONE, item, NONE, 1, task.places, 0)
    _push(task, score, widen(0), agenda.drafts[draft, READING], score + task.limits.haste * (task.places - 1))


@inlined
def is_top(signs: Signs, item: int, mark: int) -> bool:
    return signs.marks[item, mark, sign.VARIABLE] == 0 and signs.marks[item, mark, sign.SLOT] == 0


@inlined
def top_gains(evidence: Evidence, agenda: Agenda, item: int, root: int) -> int:
    """What an item gains if its heads are tops. Where no top is listed, any will do."""
    if evidence.firsts[root] == evidence.firsts[root + 1]:
        return 0
    marks, total, loss = agenda.signs.marks, 0, 0
    for mark in range(1, 1 + marks[item, 0, sign.MARKS]):
        if is_top(agenda.signs, item, mark):
            gain = _gain(evidence, agenda, 0, marks[item, mark, sign.WORD] - root, 0)
            total, loss = total + max(gain, 0), loss + max(-gain, 0)
    return total - min(loss, evidence.stray)


@inlined
def _draft(agenda: Agenda, step: int, first: int, second: int, start: int, end: int, unary: int) -> None:
    """Begin a draft in the first free row."""
    drafts, new = agenda.drafts, agenda.used[DRAFTS]
    drafts[new, STEP], drafts[new, FIRST], drafts[new, SECOND] = step, first, second
    drafts[new, START], drafts[new, END], drafts[new, UNARY] = start, end, unary


@inlined
def _offer(task: Task, score: int, reading: int, urgency: int) -> None:
    """Rank the draft, whose sign is the spare one.

    An arc that crosses its edge is still possible if the word inside has a waiting slot, or is a head.
    If the sign has no room for that mark, the arc is taken as made. Otherwise long lists would break up.
    """
    agenda, places = task.agenda, task.places
    hopes, marks, spare, new = agenda.hopes, agenda.signs.marks, len(agenda.items), agenda.used[DRAFTS]
    start, end = agenda.drafts[new, START], agenda.drafts[new, END]
    hope = hopes[places, places] - _box(hopes, start, end, 0, places) - _box(hopes, 0, places, start, end)
    hope += _box(hopes, start, end, start, end)
    state = _mix(
        widen(marks[spare, 0, sign.PATTERN]) << 26 | agenda.drafts[new, UNARY] << 24 | start << 12 | end
    )
    kept = marks[spare, 0, sign.MARKS]
    for mark in range(kept + marks[spare, 0, sign.DROPPED]):
        node, variable, slot = _spare_mark(agenda.signs, widen(mark))
        word, repeated = node - task.root, False
        for other in range(mark):
            earlier, _, earlier_slot = _spare_mark(agenda.signs, widen(other))
            repeated |= earlier == node and (earlier_slot > 0) == (slot > 0)
        gain = 0
        if slot and not repeated:
            gain = _box(hopes, word, word + 1, 0, places) - _box(hopes, word, word + 1, start, end)
        elif not repeated:
            gain = _box(hopes, 0, places, word, word + 1) - _box(hopes, start, end, word, word + 1)
        if mark < kept:
            hope, state = hope + gain, state + _mix(~(word << 20 | variable << 8 | slot))
        else:
            score += gain
    _push(task, score, state, reading, score + hope + task.limits.haste * (end - start) + urgency)


@inlined
def _spare_mark(signs: Signs, mark: int) -> tuple[int, int, int]:
    """The word, variable and slot of a mark of the spare sign, from 0. Those that it dropped come last."""
    spare = len(signs.marks) - 1
    kept = signs.marks[spare, 0, sign.MARKS]
    row = signs.marks[spare, 1 + mark] if mark < kept else signs.pool[signs.dropped[mark - kept]]
    return row[sign.WORD], row[sign.VARIABLE], row[sign.SLOT]


@inlined
def _box(sums: np.ndarray, top: int, bottom: int, left: int, right: int) -> int:
    return sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left]


@inlined
def _mix(value: int) -> int:
    """Scatter the bits, so that sums of different values hardly ever agree."""
    value = (value ^ value >> 31) * 0x2545F4914F6CDD1D
    value = (value ^ value >> 29) * 0x5851F42D4C957F2D
    return value ^ value >> 32


@inlined
def _is_outdone(task: Task, score: int, state: int, reading: int, draft: int) -> bool:
    """Whether other drafts of a state, as good or better, have this reading or as many as are wanted."""
    drafts, better, rival = task.agenda.drafts, 0, task.agenda.buckets[state & task.buckets - 1]
    while rival != NONE:
        task.agenda.used[EFFORT] += 1
        if drafts[rival, STATE] == state and drafts[rival, SCORE] >= score and rival != draft:
            better += 1
            if better == task.limits.analyses or drafts[rival, READING] == reading:
                return True
        rival = drafts[rival, RIVAL]
    return False


@inlined
def _push(task: Task, score: int, state: int, reading: int, priority: int) -> None:
    """Keep the draft if it is of use, and there is room."""
    agenda, bucket = task.agenda, state & task.buckets - 1
    drafts, heap, used, new = agenda.drafts, agenda.heap, agenda.used, agenda.used[DRAFTS]
    used[EFFORT] += DRAFT_EFFORT
    if new == len(drafts) - 1 or _is_outdone(task, score, state, reading, widen(NONE)):
        return
    drafts[new, SCORE], drafts[new, STATE], drafts[new, READING] = score, state, reading
    drafts[new, RIVAL], agenda.buckets[bucket] = agenda.buckets[bucket], new
    _unlink_twin(drafts, new)
    entry, place = priority << DRAFT_BITS | ~new & (1 << DRAFT_BITS) - 1, used[WAITING]
    while place and heap[place - 1 >> 1] < entry:
        heap[place], place = heap[place - 1 >> 1], place - 1 >> 1
    heap[place] = entry
    used[DRAFTS] += 1
    used[WAITING] += 1


@inlined
def _unlink_twin(drafts: np.ndarray, new: int) -> None:
    """A worse derivation of the same reading must not count as a rival to other readings."""
    later, rival = new, drafts[new, RIVAL]
    while rival != NONE:
        if drafts[rival, STATE] == drafts[new, STATE] and drafts[rival, READING] == drafts[new, READING]:
            drafts[later, RIVAL] = drafts[rival, RIVAL]
            return
        later, rival = rival, drafts[rival, RIVAL]


@inlined
def _pop(agenda: Agenda) -> int:
    heap, size = agenda.heap, agenda.used[WAITING] - 1
    best, entry, place, child = heap[0], heap[size], 0, 1
    while child < size:
        child += child + 1 < size and heap[child + 1] > heap[child]
        if heap[child] < entry:
            break
        heap[place], place, child = heap[child], child, 2 * child + 1
    heap[place], agenda.used[WAITING] = entry, size
    return ~best & (1 << DRAFT_BITS) - 1
