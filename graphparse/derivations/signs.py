"""Dependencies inside a search: `graphparse.ccg.dependencies` in integers.

A constituent's sign is a row of marks. Each puts on a variable either a head word or a slot that waits for
one. Row 0 is a header instead, with the sign's pattern, its number of marks, whether it is partial,
and how many marks the rule that made it had no room for.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from graphparse.ccg.category import parse_leniently
from graphparse.ccg.coindexation import SUBJECT_CONTROL, SUBJECTLESS
from graphparse.ccg.steps import Pattern, Step, binary_step, lexical_entry, unary_step
from graphparse.derivations.grammar import HEAD, NONE, Grammar
from treeconv.jit import inlined, kernel, widen

# Columns of a mark. A head has SLOT 0. A dependency has the same, with its argument in place of VARIABLE.
WORD, VARIABLE, CATEGORY, SLOT, LONG_RANGE = range(5)
ARGUMENT, COLUMNS = VARIABLE, 5
PATTERN, MARKS, PARTIAL, DROPPED = range(4)
# Past these limits a search overlooks a dependency, and the sign and those above it are PARTIAL.
MAX_MARKS, MAX_DEPENDENCIES, MAX_STEPS = 15, 64, 200_000


def _word_classes() -> tuple[list[str], dict[str, int]]:
    """A word of each class, and the class of the few words whose entries can be unusual. The rest have 0."""
    lists = [SUBJECT_CONTROL, *filter(None, SUBJECTLESS.values())]
    traits = {word: tuple(word in each for each in lists) for word in ("", *sorted(set().union(*lists)))}
    examples = {trait: word for word, trait in traits.items()}
    return list(examples.values()), {word: list(examples).index(trait) for word, trait in traits.items()}


_EXAMPLES, _CLASS_OF = _word_classes()


class Steps(NamedTuple):
    """What each rule does to each pair of patterns that the grammar can bring to it."""

    entries: np.ndarray  # int32[word classes, lexical categories]: a row of `leaves`
    leaves: np.ndarray  # int32[entries, 1 + MAX_MARKS, COLUMNS]: signs, less the word
    patterns: int
    firsts: np.ndarray  # int32[rules + 1]: where each rule's steps start
    keys: np.ndarray  # int64[steps]: the children's patterns, 32 bits each, sorted within a rule
    results: np.ndarray  # int32[steps, 3]: the pattern, its variables, and the left child's variables
    targets: np.ndarray  # int16[steps, inputs]: twice the target, and 1 more if its slots become long-range

    @classmethod
    def none(cls) -> "Steps":
        """For a search that makes no signs."""
        entries, leaves, firsts, results = (np.empty((0,) * axes, np.int32) for axes in (2, 3, 1, 2))
        return cls(entries, leaves, 0, firsts, np.empty(0, np.int64), results, np.empty((0, 0), np.int16))


def compile_steps(grammar: Grammar) -> Steps:
    numbers: dict[tuple[int, Pattern], int] = {}
    entries, leaves = _lexicon(grammar, numbers)
    found = sorted(_reachable(grammar, numbers))
    variables = [len(pattern.filled) for _, pattern in numbers]
    firsts = np.searchsorted([row[0] for row in found], np.arange(len(grammar.rules) + 1)).astype(np.int32)
    keys = [(left << 32) + right for _, left, right, _, _ in found]
    results = [(result, variables[result], variables[left]) for _, left, _, result, _ in found]
    targets = np.zeros((len(found), max((len(row[-1].targets) for row in found), default=0)), np.int16)
    for row, (*_, step) in enumerate(found):
        inputs = zip(step.targets, step.long_range, strict=True)
        targets[row, : len(step.targets)] = [2 * target + long_range for target, long_range in inputs]
    table = np.array(results, np.int32).reshape(-1, 3)
    return Steps(entries, leaves, len(numbers), firsts, np.array(keys, np.int64), table, targets)


def _lexicon(grammar: Grammar, numbers: dict[tuple[int, Pattern], int]) -> tuple[np.ndarray, np.ndarray]:
    """`Steps.entries` and `Steps.leaves`. Their patterns are added to `numbers`."""
    entries = np.zeros((len(_EXAMPLES), grammar.lexical), np.int32)
    rows: dict[tuple[int, int, tuple[tuple[int, int], ...]], int] = {}
    for category, name in enumerate(grammar.categories[: grammar.lexical]):
        for kind, word in enumerate(_EXAMPLES):
            pattern, slots = lexical_entry(parse_leniently(name), word)
            number = numbers.setdefault((category, pattern), len(numbers))
            entries[kind, category] = rows.setdefault((category, number, slots), len(rows))
    leaves = np.zeros((len(rows), 1 + MAX_MARKS, COLUMNS), np.int32)
    for leaf, (category, number, slots) in zip(leaves, rows, strict=True):
        marks = [(0, variable, category, slot, 0) for slot, variable in ((0, 0), *slots)][:MAX_MARKS]
        leaf[: 1 + len(marks)] = (number, len(marks), len(slots) >= MAX_MARKS, 0, 0), *marks
    return entries, leaves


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
            made = parse_leniently(grammar.categories[result])
            for first, second in pairs:
                if second == NONE:
                    step = unary_step(queue[first][1], made)
                else:
                    step = binary_step(queue[first][1], queue[second][1], made)
                if (number := numbers.setdefault((result, step.pattern), len(queue))) == len(queue):
                    queue.append((result, step.pattern))
                yield rule, first, second, number, step
            if (count := count + len(pairs)) > MAX_STEPS:
                return


class Signs(NamedTuple):
    """The signs of a search's items, and of one more for steps that are only being tried."""

    marks: np.ndarray  # int32[items + 1, 1 + MAX_MARKS, COLUMNS]
    classes: np.ndarray  # int32[nodes]: each word's class
    found: np.ndarray  # int32[MAX_DEPENDENCIES, COLUMNS or more]: the dependencies that the last rule made
    pool: np.ndarray  # int32[2 * MAX_MARKS, COLUMNS]
    dropped: np.ndarray  # int32[MAX_MARKS]: the rows of `pool` that the last rule had no room for


def make_signs(items: int, sentences: Iterable[list[str]], columns: int = COLUMNS) -> Signs:
    """Nodes are numbered through the sentences, each one's virtual root first."""
    classes = [_CLASS_OF.get(word.lower(), 0) for words in sentences for word in ("", *words)]
    shapes = (items + 1, 1 + MAX_MARKS, COLUMNS), (MAX_DEPENDENCIES, columns), (2 * MAX_MARKS, COLUMNS)
    marks, found, pool = (np.empty(shape, np.int32) for shape in shapes)
    return Signs(marks, np.array(classes, np.int32), found, pool, np.empty(MAX_MARKS, np.int32))


@inlined
def enter_word(steps: Steps, signs: Signs, item: int, node: int, category: int) -> None:
    leaf = steps.entries[signs.classes[node], category]
    for mark in range(1 + steps.leaves[leaf, 0, MARKS]):
        for column in range(COLUMNS):
            signs.marks[item, mark, column] = steps.leaves[leaf, mark, column]
        if mark:
            signs.marks[item, mark, WORD] = node


@kernel
def apply_rule(steps: Steps, signs: Signs, item: int, rule: int, left: int, right: int) -> int:
    """Make the sign of `item` from those of one or two others. Return how many dependencies are `found`."""
    marks, pool = signs.marks, signs.pool
    step = _find(steps, rule, marks[left, 0, PATTERN], NONE if right == NONE else marks[right, 0, PATTERN])
    size = kept = dropped = found = 0
    partial = step == NONE
    for side in range(0 if partial else 1 if right == NONE else 2):
        child = right if side else left
        partial |= marks[child, 0, PARTIAL] != 0
        for mark in range(1, 1 + marks[child, 0, MARKS]):
            for column in range(COLUMNS):
                pool[size, column] = marks[child, mark, column]
            target = steps.targets[step, pool[size, VARIABLE] + side * steps.results[step, 2]]
            pool[size, VARIABLE] = target >> 1
            pool[size, LONG_RANGE] |= target & 1
            size += 1
    for mark in range(size):
        filled = False
        for head in range(size if pool[mark, SLOT] else 0):
            if pool[head, VARIABLE] == pool[mark, VARIABLE] and not pool[head, SLOT]:
                filled = True
                partial |= found == MAX_DEPENDENCIES
                if pool[head, WORD] != pool[mark, WORD] and found < MAX_DEPENDENCIES:
                    for column in range(COLUMNS):
                        signs.found[found, column] = pool[mark, column]
                    signs.found[found, ARGUMENT] = pool[head, WORD]
                    found += 1
        if not filled and pool[mark, VARIABLE] < steps.results[step, 1]:
            partial |= kept == MAX_MARKS
            if kept < MAX_MARKS:
                kept += 1
                for column in range(COLUMNS):
                    marks[item, kept, column] = pool[mark, column]
            else:
                signs.dropped[dropped] = mark
                dropped += 1
    marks[item, 0, PATTERN] = NONE if step == NONE else steps.results[step, 0]
    marks[item, 0, MARKS], marks[item, 0, PARTIAL] = kept, partial
    marks[item, 0, DROPPED] = dropped
    return found


@inlined
def _find(steps: Steps, rule: int, left: int, right: int) -> int:
    """The step of a rule over two patterns, or NONE."""
    key, low, stop = (widen(left) << 32) + right, steps.firsts[rule], steps.firsts[rule + 1]
    high = stop
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if steps.keys[middle] < key else (low, middle)
    return low if low < stop and steps.keys[low] == key else NONE
