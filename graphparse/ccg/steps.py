"""What each rule does to the variables of its categories, worked out once and with no words in sight.

A `Pattern` is a category with numbered variables, and a `Step` says where each variable of a rule's
children goes. Both are small, hashable and made of integers, so a parser can number the patterns that it
meets and keep the steps in a table. `graphparse.ccg.dependencies` shows how to run one.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from graphparse.ccg.category import (
    CACHE_SIZE,
    FORWARD,
    Category,
    Functor,
    bare,
    is_modifier,
    is_type_raised,
)
from graphparse.ccg.coindexation import (
    SUBJECT_CONTROL,
    Mark,
    coindex,
    is_reduced_relative,
    is_reporting_clause,
    own_slots,
    spine,
)
from graphparse.ccg.combinators import TOPICALISED, Combination, Kind, explain


class Pattern(NamedTuple):
    """All that decides how a constituent combines.

    Attributes:
        category: The constituent's category.
        marks: The variable on each part of the category, in pre-order. Variables are numbered as they
            first appear, so variable 0 holds the constituent's own heads.
        filled: For each variable, whether it has head words yet.
    """

    category: Category
    marks: tuple[Mark, ...]
    filled: tuple[bool, ...]


class LexicalEntry(NamedTuple):
    """A word's pattern, and a (slot, variable) pair for each slot. The word itself fills variable 0."""

    pattern: Pattern
    slots: tuple[tuple[int, int], ...]


class Step(NamedTuple):
    """The effect of one rule. Its inputs are the left child's variables followed by the right child's.

    Attributes:
        pattern: The result.
        targets: For each input, the variable that it becomes. Inputs with one target are unified. A target
            of ``len(pattern.filled)`` or more is not part of the result, and ends with this step.
        long_range: For each input, whether the slots that wait on it become long-range.
    """

    pattern: Pattern
    targets: tuple[int, ...]
    long_range: tuple[bool, ...]


def lexical_entry(category: Category, word: str = "") -> LexicalEntry:
    """The entry of a word. The word matters only for a few auxiliaries and control verbs."""
    return _entry(category, tuple(own_slots(category, word)), word.lower() in SUBJECT_CONTROL)


@lru_cache(CACHE_SIZE)
def _entry(category: Category, slots: tuple[int, ...], subject_control: bool) -> LexicalEntry:
    raw = coindex(category, subject_control)
    numbers = _number([mark.variable for mark in raw])
    marks = tuple(Mark(numbers[mark.variable], mark.gap) for mark in raw)
    variables = {
        level.arity: marks[depth + 1 + level.result.size].variable
        for depth, level in enumerate(spine(category))
    }
    pattern = Pattern(category, marks, (True,) + (False,) * (len(numbers) - 1))
    return LexicalEntry(pattern, tuple((slot, variables[slot]) for slot in slots))


@lru_cache(CACHE_SIZE)
def unary_step(child: Pattern, result: Category) -> Step:
    """The step for type-raising or a change of type. Any `result` has one."""
    variables = _Variables(child)
    return variables.step(result, variables.change(variables.children[0], result))


@lru_cache(CACHE_SIZE)
def binary_step(left: Pattern, right: Pattern, result: Category) -> Step:
    """The step for the rule that makes `result` of two constituents. Any `result` has one."""
    variables = _Variables(left, right)
    combination = explain(left.category, right.category, result)
    combined = _Part(combination.result, variables.combine(combination))
    return variables.step(result, variables.change(combined, result))


def _number(variables: Sequence[int]) -> dict[int, int]:
    return {variable: number for number, variable in enumerate(dict.fromkeys(variables))}


class _Part(NamedTuple):
    """A category, or a part of one, with its marks in pre-order."""

    category: Category
    marks: list[Mark]

    def split(self) -> tuple["_Part", "_Part"]:
        """The result and the argument."""
        assert isinstance(self.category, Functor)
        middle = 1 + self.category.result.size
        return _Part(self.category.result, self.marks[1:middle]), _Part(
            self.category.argument, self.marks[middle:]
        )


@lru_cache(CACHE_SIZE)
def _shifted(pattern: Pattern, first: int) -> _Part:
    """With its variables numbered from `first`."""
    return _Part(pattern.category, [Mark(mark.variable + first, mark.gap) for mark in pattern.marks])


class _Variables:
    """The variables of a rule's children, as a union-find forest."""

    def __init__(self, *patterns: Pattern):
        self.filled: list[bool] = []
        self.children: list[_Part] = []
        for pattern in patterns:
            self.children.append(_shifted(pattern, len(self.filled)))
            self.filled += pattern.filled
        self.inputs = len(self.filled)
        self.parents = list(range(self.inputs))
        self.long_range: set[int] = set()

    def find(self, variable: int) -> int:
        while self.parents[variable] != variable:
            variable = self.parents[variable]
        return variable

    def fresh(self, category: Category) -> _Part:
        marks, start = coindex(category), len(self.parents)
        added = 1 + max(mark.variable for mark in marks)
        self.parents += range(start, start + added)
        self.filled += [False] * added
        return _Part(category, [Mark(start + mark.variable) for mark in marks])

    def unify(self, first: Sequence[Mark], second: Sequence[Mark]) -> None:
        for one, other in zip(first, second, strict=True):
            if other.gap:
                self.long_range.add(one.variable)
            if one.gap:
                self.long_range.add(other.variable)
            root, merged = self.find(one.variable), self.find(other.variable)
            self.parents[merged] = root
            self.filled[root] |= self.filled[merged]

    def combine(self, combination: Combination) -> list[Mark]:
        primary, secondary = self.children[combination.primary], self.children[1 - combination.primary]
        if combination.kind is Kind.COORDINATION:
            self.unify(primary.marks, self.change(secondary, primary.category))
            self.long_range.clear()  # conjuncts share their gaps; neither fills the other's
        if combination.kind in (Kind.COORDINATION, Kind.CONJUNCTION, Kind.ABSORPTION):
            return primary.marks
        if combination.kind is Kind.SUBSTITUTION:
            primary, shared = primary.split()
            self.unify(shared.marks, secondary.split()[1].marks)
        passed: list[Mark] = []
        for _ in range(combination.degree):
            secondary, outer = secondary.split()
            passed = outer.marks + passed
        result, argument = primary.split()
        self.unify(argument.marks, secondary.marks)
        head = result if self.filled[self.find(result.marks[0].variable)] else primary
        return head.marks[:1] * combination.degree + result.marks + passed

    def change(self, source: _Part, category: Category) -> list[Mark]:
        """The marks of `category` when a unary rule makes it of `source`."""
        shape = bare(category)
        if shape is bare(source.category) and (is_modifier(source.category) or not is_modifier(category)):
            return source.marks
        raised = is_type_raised(shape) or shape is TOPICALISED
        if isinstance(shape, Functor) and raised and _fits(shape.argument, source.category):
            target = self.fresh(shape.result).marks
            # A verb heads its result, but the modifier that ``NP/(NP\NP)`` awaits does not.
            awaited = self.fresh(shape.argument).marks if is_modifier(shape.argument) else target
            moved = [Mark(mark.variable, mark.gap or shape is TOPICALISED) for mark in source.marks]
            return [source.marks[0], *target, awaited[0], *target, *moved]
        changed = self.fresh(category)
        self.unify(changed.marks[:1], source.marks[:1])
        if isinstance(source.category, Functor) and is_reduced_relative(source.category, category):
            noun = Mark(changed.marks[-1].variable, gap=source.category.slash == FORWARD)
            self.unify([noun], source.marks[-1:])
        elif is_reporting_clause(source.category, category):
            reported = _Part(category, changed.marks).split()[1]
            self.unify([Mark(reported.marks[0].variable, gap=True)], source.marks[-1:])
        return changed.marks

    def step(self, category: Category, marks: list[Mark]) -> Step:
        roots = [self.find(variable) for variable in range(len(self.parents))]
        kept, inputs = [roots[mark.variable] for mark in marks], roots[: self.inputs]
        numbers = _number(kept + inputs)
        pattern = _pattern(
            category,
            tuple([(numbers[root], mark.gap) for root, mark in zip(kept, marks, strict=True)]),
            tuple([self.filled[root] for root in dict.fromkeys(kept)]),
        )
        long_range = tuple([variable in self.long_range for variable in range(self.inputs)])
        return Step(pattern, tuple([numbers[root] for root in inputs]), long_range)


@lru_cache(CACHE_SIZE)
def _pattern(category: Category, marks: tuple[tuple[int, bool], ...], filled: tuple[bool, ...]) -> Pattern:
    """Most steps lead to a pattern that another has made already."""
    return Pattern(category, tuple(Mark(*mark) for mark in marks), filled)


def _fits(function: Category, argument: Category) -> bool:
    return isinstance(function, Functor) and function.argument is bare(argument)
