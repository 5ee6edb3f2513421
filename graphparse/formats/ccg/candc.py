r"""The dependencies that C&C prints with ``--printer deps``, in which words count from 1::

    won_2 (S[dcl]{_}\NP{Y}<1>){_} 1 We_1 0
    <c> We|PRP|NP won|VBD|S[dcl]\NP

A row has the predicate, its marked-up category, the slot, the argument, the number of the change of type
that made it or 0, and for a long-range arc the category that passed it on. A blank line ends each sentence,
so one that stands alone is a sentence that failed.
"""

import re
from collections.abc import Iterator

from graphparse.ccg.category import Category, is_modifier, parse_leniently
from graphparse.ccg.coindexation import own_slots, spine
from graphparse.errors import InputError, shown
from graphparse.files.source import Line, Source
from graphparse.formats.ccg.outcomes import failure
from graphparse.formats.ccg.parg import bare_word
from graphparse.formats.checks import each, fields, number_in
from graphparse.formats.plain import tagged
from graphparse.graph import Arc, Graph

_WORDS = "<c>"
_HEADER = re.compile(r"#(?!\S*_\d+ )|Empty header$|To keep C&C")  # the last two are EasyCCG's
_MARKUP = re.compile(r"<\d+>|\{\w+\*?\}|\[X\]")

# CCGbank has no arcs for these changes of type, so C&C's own scorer leaves them out: all the arcs of the
# first set, and of the second the arc of the modifier that the change makes.
_UNSCORED_RULES = frozenset({7, 11, 12, 14, 15, 16, 17, 51, 52, 56, 91, 92, 95, 96, 98})
_UNSCORED_MODIFIERS = frozenset({4, 5, 8, 13, 18, 55, 93, 94, 97})
_INFINITIVAL_RELATIVE = 6


def read(source: Source) -> Iterator[Graph | InputError]:
    return each(source, _sentences(source), lambda block: _parse(block) if block else failure(None, source))


def _sentences(source: Source) -> Iterator[tuple[int, list[Line]]]:
    block: list[Line] = []
    ended = True  # whether a blank line is due, after a header or a sentence
    for number, line in source.lines():
        line = line.strip()
        if not block and _HEADER.match(line):
            ended = True
            continue
        if line:
            block.append((number, line))
        if line.startswith(_WORDS) or (not line and (block or not ended)):
            yield (block[0][0] if block else number), block
            block = []
        ended = line.startswith(_WORDS)
    if block:
        yield block[0][0], block


def _parse(block: list[Line]) -> Graph:
    *rows, (number, last) = block
    if not last.startswith(_WORDS):
        raise InputError(f"expected a line of words that starts with {_WORDS} after this one", line=number)
    try:
        graph = tagged.Lines().parse(last.removeprefix(_WORDS))
    except InputError as error:
        raise InputError(error.cause, line=number) from None
    arcs = (_arc(fields(line), graph.words, number) for number, line in rows)
    graph.arcs = sorted({arc[:3]: arc for arc in arcs if arc}.values())
    return graph


def _arc(row: list[str], words: list[str], line: int) -> Arc | None:
    if len(row) not in (5, 6):
        raise InputError(f"expected word_1 category slot word_2 rule, not {shown(' '.join(row))}", line=line)
    predicate, argument = _index(row[0], words, line), _index(row[3], words, line)
    slot, rule = number_in(row[2], 1, 999, "the slot", line), number_in(row[4], 0, 999, "the rule", line)
    category = parse_leniently(_MARKUP.sub("", row[1]))
    unscored = (
        rule in _UNSCORED_RULES
        or (rule in _UNSCORED_MODIFIERS and is_modifier(category))
        or (rule == _INFINITIVAL_RELATIVE and slot == 1 and category.text.lstrip("(").startswith("S[b]"))
        or category.text == "conj"
        or (slot == 1 and category.arity > 1 and _hands_on(category, words[predicate]))
    )
    return None if unscored else Arc(predicate, argument, str(slot), len(row) == 6)


def _hands_on(category: Category, word: str) -> bool:
    """Whether this is "to" or a non-finite auxiliary, which has no arc to its subject."""
    return 1 not in own_slots(category, word) and not any(map(is_modifier, spine(category)))


def _index(name: str, words: list[str], line: int) -> int:
    word, _, position = name.rpartition("_")
    index = number_in(position, 1, len(words), f"the position in {shown(name)}", line) - 1
    if bare_word(word) != bare_word(words[index]):
        raise InputError(f"word {position} is {shown(word)} here but {shown(words[index])} below", line=line)
    return index
