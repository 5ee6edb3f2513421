"""Dependencies inside the search: `graphparse.ccg.dependencies` in integers, for the sake of features.

A constituent's sign is a row of marks. Each puts on a variable either a head word or a slot that waits for
one. Row 0 is a header instead, with the sign's pattern and its number of marks.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from graphparse.ccg.category import parse_leniently
from graphparse.ccg.coindexation import SUBJECT_CONTROL, SUBJECTLESS
from graphparse.ccg.steps import Pattern, Step, binary_step, lexical_entry, unary_step
from graphparse.chart.grammar import HEAD, NONE, Grammar
from graphparse.learning.words import Words
from treeconv.jit import inlined, kernel

VARIABLE, WORD, SLOT, CATEGORY = range(4)  # a head has SLOT 0
PATTERN, MARKS = range(2)
# Past these limits a dependency goes unscored. The output still has it, since that is derived afresh.
MAX_MARKS, MAX_DEPENDENCIES, MAX_STEPS = 15, 64, 200_000

NODES = ("p", "a")
FIELDS = (*NODES, "category", "slot", "distance", "punctuation", "verbs")
# The only words whose entries differ from their category's usual one. Any other is in class 0.
_CLASSES = ("", *sorted(SUBJECT_CONTROL.union(*filter(None, SUBJECTLESS.values()))))
_CLASS_OF = {word: number for number, word in enumerate(_CLASSES)}
CLASS, PUNCTUATION, VERBS = range(3)


class Steps(NamedTuple):
    """What each rule does to each pair of patterns that the grammar can bring to it."""

    entries: np.ndarray  # int32[word classes, lexical categories, 1 + MAX_MARKS, 4]: signs, less the word
    patterns: int
    keys: np.ndarray  # int64[steps + 1], sorted, and ending in one that no step has
    results: np.ndarray  # int32[steps, 3]: the pattern, its variables, and the left child's variables
    targets: np.ndarray  # int16[steps, inputs]


@inlined
def _key(patterns: int, rule: int, left: int, right: int) -> int:
    return (rule * (patterns + 1) + left + 1) * (patterns + 1) + right + 1


def compile_steps(grammar: Grammar) -> Steps:
    categories = [parse_leniently(name) for name in grammar.categories]
    numbers: dict[tuple[int, Pattern], int] = {}
    entries = np.zeros((len(_CLASSES), grammar.lexical, 1 + MAX_MARKS, 4), np.int32)
    for word, category in np.ndindex(entries.shape[:2]):
        pattern, slots = lexical_entry(categories[category], _CLASSES[word])
        marks = [(variable, 0, slot, category) for slot, variable in ((0, 0), *slots)][:MAX_MARKS]
        header = numbers.setdefault((category, pattern), len(numbers)), len(marks), 0, 0
        entries[word, category, : 1 + len(marks)] = header, *marks
    found = sorted(_reachable(grammar, numbers))
    patterns = [pattern for _, pattern in numbers]
    keys = [_key(len(patterns), rule, left, right) for rule, left, right, _, _ in found]
    results = np.zeros((len(found), 3), np.int32)
    targets = np.zeros((len(found), max((len(row[-1].targets) for row in found), default=0)), np.int16)
    for row, (_, left, _, result, step) in enumerate(found):
        results[row] = result, len(step.pattern.filled), len(patterns[left].filled)
        targets[row, : len(step.targets)] = step.targets
    return Steps(entries, len(patterns), np.array([*keys, np.iinfo(np.int64).max]), results, targets)


def _reachable(
    grammar: Grammar, numbers: dict[tuple[int, Pattern], int]
) -> Iterator[tuple[int, int, int, int, Step]]:
    """Yield (rule, left, right, result, step), and add the patterns that come up to `numbers`."""
    rules = defaultdict(list)
    for rule, (left, right, result) in enumerate(grammar.rules[:, :HEAD].tolist()):
        for child in {left, right}:
            rules[child].append((rule, left, right, result))
    queue, count = list(numbers), 0
    met: dict[int, list[int]] = defaultdict(list, {NONE: [NONE]})
    for new, (category, _) in enumerate(queue):
        met[category].append(new)
        for rule, left, right, result in rules[category]:
            pairs = [(new, other) for other in met[right] if left == category]
            pairs += [(other, new) for other in met[left] if right == category and other != new]
            for first, second in pairs:
                made = parse_leniently(grammar.categories[result])
                if second == NONE:
                    step = unary_step(queue[first][1], made)
                else:
                    step = binary_step(queue[first][1], queue[second][1], made)
                if numbers.setdefault((result, step.pattern), len(queue)) == len(queue):
                    queue.append((result, step.pattern))
                yield rule, first, second, numbers[result, step.pattern], step
            if (count := count + len(pairs)) > MAX_STEPS:
                return


class Signs(NamedTuple):
    """The signs of a beam's items, and of one more for actions that are only being tried."""

    marks: np.ndarray  # int32[items + 1, 1 + MAX_MARKS, 4]
    facts: np.ndarray  # int32[nodes, 3]: a word's CLASS, and the PUNCTUATION and VERBS up to it
    found: np.ndarray  # int32[MAX_DEPENDENCIES, FIELDS]: the dependencies that the last rule made
    pool: np.ndarray  # int32[2 * MAX_MARKS, 4]


def make_signs(items: int, words: Words, texts: list[str], tags: tuple[str, ...]) -> Signs:
    facts = np.zeros((len(words.root), 3), np.int32)
    if texts:
        facts[words.nodes, CLASS] = [_CLASS_OF.get(text.lower(), 0) for text in texts]
        facts[words.nodes, PUNCTUATION] = [not any(map(str.isalnum, text)) for text in texts]
        facts[words.nodes, VERBS] = np.array([tag.startswith("V") for tag in tags])[words["tag"][words.nodes]]
        facts[:, PUNCTUATION:] = facts[:, PUNCTUATION:].cumsum(axis=0)
    shapes = (items + 1, 1 + MAX_MARKS, 4), (MAX_DEPENDENCIES, len(FIELDS)), (2 * MAX_MARKS, 4)
    marks, found, pool = (np.empty(shape, np.int32) for shape in shapes)
    return Signs(marks, facts, found, pool)


@inlined
def enter_word(steps: Steps, signs: Signs, item: int, node: int, category: int) -> None:
    kind = signs.facts[node, CLASS]
    for mark in range(1 + steps.entries[kind, category, 0, MARKS]):
        for column in range(4):
            signs.marks[item, mark, column] = steps.entries[kind, category, mark, column]
        if mark:
            signs.marks[item, mark, WORD] = node


@kernel
def apply_rule(steps: Steps, signs: Signs, item: int, rule: int, left: int, right: int) -> int:
    """Make the sign of `item` from those of one or two others. Return how many dependencies are `found`."""
    marks, pool = signs.marks, signs.pool
    key = _key(
        steps.patterns, rule, marks[left, 0, PATTERN], NONE if right == NONE else marks[right, 0, PATTERN]
    )
    step = _bisect(steps.keys, key)
    known = steps.keys[step] == key
    size = kept = found = 0
    for side in range(known * (1 if right == NONE else 2)):
        child = right if side else left
        for mark in range(1, 1 + marks[child, 0, MARKS]):
            for column in range(4):
                pool[size, column] = marks[child, mark, column]
            pool[size, VARIABLE] = steps.targets[step, pool[size, VARIABLE] + side * steps.results[step, 2]]
            size += 1
    for mark in range(size):
        filled = False
        for head in range(size if pool[mark, SLOT] else 0):
            if pool[head, VARIABLE] == pool[mark, VARIABLE] and not pool[head, SLOT]:
                filled = True
                if pool[head, WORD] != pool[mark, WORD] and found < MAX_DEPENDENCIES:
                    _describe(signs, found, mark, pool[head, WORD])
                    found += 1
        if not filled and pool[mark, VARIABLE] < steps.results[step, 1] and kept < MAX_MARKS:
            kept += 1
            for column in range(4):
                marks[item, kept, column] = pool[mark, column]
    marks[item, 0, PATTERN], marks[item, 0, MARKS] = steps.results[step, 0] if known else NONE, kept
    return found


@inlined
def _bisect(keys: np.ndarray, key: int) -> int:
    low, high = 0, len(keys) - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if keys[middle] < key else (low, middle)
    return low


@inlined
def _describe(signs: Signs, row: int, slot: int, argument: int) -> None:
    """Fill in FIELDS. The three distances are capped as in Clark and Curran (2007)."""
    found, facts, predicate = signs.found, signs.facts, signs.pool[slot, WORD]
    low, high = min(predicate, argument), max(predicate, argument) - 1
    found[row, 0], found[row, 1] = predicate, argument
    found[row, 2], found[row, 3] = signs.pool[slot, CATEGORY], signs.pool[slot, SLOT]
    found[row, 4] = min(high - low, 2)
    found[row, 5] = min(facts[high, PUNCTUATION] - facts[low, PUNCTUATION], 2)
    found[row, 6] = min(facts[high, VERBS] - facts[low, VERBS], 1)
