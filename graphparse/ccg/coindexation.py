r"""Which parts of a lexical category stand for the same word.

Each atom gets a variable, and atoms that share one share their head. Three rules cover any category:

1. A modifier's result is its argument: ``N{a}/N{a}``.
2. A determiner's result is its noun: ``NP{a}/N{a}``.
3. The gap in a clausal argument is bound to the nearest argument of its kind, which gives control,
   raising, auxiliaries, relative pronouns and tough movement: ``(S[dcl]\NP{a})/(S[to]\NP{a})``. Where
   there is none, a question word or free relative fills the gap itself: ``NP{a}/(S[dcl]/NP{a})``.

`EXCEPTIONS` lists the categories that the rules would get wrong.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count
from typing import NamedTuple

from graphparse.ccg.category import BACKWARD, CACHE_SIZE, Category, Functor, atoms, bare, is_modifier, parse

# A variable for each atom, from left to right. A star marks a gap, whose dependencies are long-range.
EXCEPTIONS = {
    parse(category): variables.split()
    for category, variables in {
        r"((NP\NP)/S[dcl])\((NP\NP)/NP)": "a a b c c a*",  # the town in which she lives
        r"((NP\NP)/(S[dcl]\NP))\(NP/NP)": "a a b c* c a*",  # the guests, some of whom left
        r"((NP\NP)/(S[dcl]/NP))\(NP/NP)": "a a b c* c a*",
    }.items()
}

# Verbs whose subject controls the clause although they have an object: "spent hours reading".
SUBJECT_CONTROL = frozenset(
    "promise promises promised promising spend spends spent spending waste wastes wasted wasting".split()  # noqa: SIM905
)

# As in CCGbank, infinitival "to" and non-finite auxiliaries hand the subject on without depending on it.
SUBJECTLESS: dict[Category, frozenset[str] | None] = {
    parse(category): frozenset(words.split()) if words else None
    for category, words in {
        r"(S[to]\NP)/(S[b]\NP)": "",
        r"(S[b]\NP)/(S[pss]\NP)": "be",
        r"(S[b]\NP)/(S[ng]\NP)": "be",
        r"(S[b]\NP)/(S[adj]\NP)": "be",
        r"(S[b]\NP)/(S[pt]\NP)": "have",
        r"(S[b]\NP)/(S[to]\NP)": "have",
        r"(S[pt]\NP)/(S[pss]\NP)": "been",
        r"(S[pt]\NP)/(S[ng]\NP)": "been",
        r"(S[pt]\NP)/(S[adj]\NP)": "been",
        r"(S[ng]\NP)/(S[to]\NP)": "going",
    }.items()
}

_NOMINAL = ("N", "NP")
_NO_GAP = ("N", "S[asup]")  # relational nouns, and the "least" of "at least"
_INFINITIVE = parse(r"S[to]\NP")
_ORDER = parse(r"S[b]\NP")
_REPORT = parse("S[dcl]/S[dcl]")
_WHOLE_CLAUSES = ("S[dcl]", "S[b]", "S[to]")  # on a verb's left, a quotation or a subject
_FILLS_OWN_GAP = ("NP", "S[wq]", "S[qem]")


class Mark(NamedTuple):
    """The variable on one part of a category, and whether that part is a gap."""

    variable: int
    gap: bool = False


def spine(category: Category) -> Iterator[Functor]:
    """The category and its successive results, for as long as they take an argument."""
    while isinstance(category, Functor):
        yield category
        category = category.result


def own_slots(category: Category, word: str = "") -> list[int]:
    r"""The slots that make dependencies, outermost first.

    In ``(S\NP)\(S\NP)``, slot 1 belongs to the modified verb, not to the adverb.
    """
    slots = []
    for level in spine(category):
        slots.append(level.arity)
        if is_modifier(level):
            break
    auxiliaries = SUBJECTLESS.get(category, frozenset())
    return slots[:-1] if auxiliaries is None or word.lower() in auxiliaries else slots


def is_reduced_relative(clause: Functor, modifier: Category) -> bool:
    """Whether a clause that turns into a modifier has the modified noun in its gap: "the house built here".

    An infinitive after a whole NP is not taken so, since in "a way to win" the way does not win.
    """
    target = bare(modifier).text
    if clause is _ORDER or (clause is _INFINITIVE and target == r"NP\NP"):
        return False
    return bare(clause.argument).text == "NP" and target in (r"NP\NP", r"N\N")


def is_reporting_clause(clause: Category, modifier: Category) -> bool:
    """Whether a clause that turns into a modifier reports what it modifies: "prices, she said, will fall"."""
    return clause is _REPORT and is_modifier(modifier) and atoms(modifier)[0].name == "S"


@lru_cache(CACHE_SIZE)
def coindex(category: Category, subject_control: bool = False) -> tuple[Mark, ...]:
    """A mark for each part of the category, in pre-order. The first is that of the word itself."""
    fresh = count()
    if names := EXCEPTIONS.get(category):
        numbers = {name[0]: next(fresh) for name in names}
        marks = [Mark(numbers[name[0]], name.endswith("*")) for name in names]
    else:
        marks = _share_heads(category, fresh)
        _bind_gaps(category, marks, subject_control)
    return tuple(_mark_functors(category, iter(marks), {}, fresh))


def _share_heads(category: Category, fresh: Iterator[int]) -> list[Mark]:
    if not isinstance(category, Functor):
        return [Mark(next(fresh))]
    result = _share_heads(category.result, fresh)
    if is_modifier(category):
        return result * 2
    argument = _share_heads(category.argument, fresh)
    if bare(category.result).text == "NP" and atoms(category.argument)[0].name == "N":
        argument[0] = result[0]
    return result + argument


def _bind_gaps(category: Category, marks: list[Mark], subject_control: bool) -> None:
    levels = list(spine(category))
    if any(level.argument.text == "NP[expl]" for level in levels):
        return  # in "it takes courage to resign", nothing that is named resigns
    for position, level in enumerate(levels):
        clause = level.argument
        if is_modifier(level):
            return
        if not isinstance(clause, Functor) or is_modifier(clause) or atoms(clause)[0].text in _NO_GAP:
            continue
        if level.slash == BACKWARD and atoms(clause)[0].text in _WHOLE_CLAUSES:
            continue
        earlier = [] if subject_control else levels[:position][::-1]
        later = levels[position + 1 :]
        if clause is _INFINITIVE and any(other.argument.text == "PP" for other in earlier):
            later = []  # in "appealed to Bo to stay" the subject is inside the PP, out of reach
        if any(is_modifier(other) and is_modifier(other.argument) for other in later):
            later = []  # in "more than ten people", the people are not the subject of "more"
        if is_modifier(level.result) and clause is _ORDER and len(later) == 1:
            later = []  # in "tips: avoid coffee", the tips avoid nothing
        if is_modifier(level.result) and atoms(clause)[0].text == "S[dcl]":
            later = later[:1]  # in "he left, which helped", he is not what helped
        nearest = (other for other in earlier + later if _can_fill(other.argument, clause))
        if antecedent := next(nearest, None):
            source = marks[_argument_atoms(antecedent)]
        elif level.result.text in _FILLS_OWN_GAP and clause is not _INFINITIVE:
            source = marks[:1]
        else:
            continue
        start = _argument_atoms(level).start + _argument_atoms(clause).start
        for place, bound in enumerate(source, start):
            # All that shared the gap's variable must follow it, as the NP of "how many"'s NP/N does.
            old = marks[place].variable
            marks[:] = [Mark(bound.variable, mark.gap) if mark.variable == old else mark for mark in marks]
            marks[place] = Mark(bound.variable, gap=True)


def _can_fill(filler: Category, clause: Functor) -> bool:
    gap = bare(clause.argument)
    return bare(filler) is gap or (bare(filler).text in _NOMINAL and gap.text in _NOMINAL)


def _argument_atoms(category: Functor) -> slice:
    return slice(len(atoms(category.result)), len(atoms(category)))


def _mark_functors(
    category: Category, marks: Iterator[Mark], known: dict[int, int], fresh: Iterator[int]
) -> list[Mark]:
    """A functor has the head of its result, unless that comes from its argument: then it has its own."""
    if not isinstance(category, Functor):
        return [next(marks)]
    result = _mark_functors(category.result, marks, known, fresh)
    argument = _mark_functors(category.argument, marks, known, fresh)
    head = result[0]
    if head.variable == argument[0].variable:
        head = Mark(known.setdefault(head.variable, next(fresh)))
    return [head, *result, *argument]
