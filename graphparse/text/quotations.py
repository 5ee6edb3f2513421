"""Which stretches of a sentence lie between quotation marks, which may open or close in another sentence."""

import re
from typing import NamedTuple

MAX_SENTENCES = 40  # a mark that nothing has closed by then was a stray one

# A straight mark faces the text that it touches. A single one must also stand where no apostrophe would.
_MARK = re.compile(
    r"""[“”„«»"`'‘’] (?:
        (?P<opens>
            (?<=[“„«]) | (?<=`)`
          | (?<![^\s(\[—-]") (?<=") (?=\S)
          | (?<![^\s(\[—]['‘]) (?<=['‘]) (?=[A-Z])
        )
      | (?P<closes> (?<=[”»]) | (?<=')' | (?<=[^\s\d]") | (?<=[.,!?]['’]) (?!\w) )
      | (?<=") (?<!\d")
    )""",
    re.VERBOSE,
)
_SINGLE_CLOSER = re.compile(r"['’](?!\w)")


class Quoted(NamedTuple):
    """The (start, end) of each quoted stretch of a sentence, and whether the last runs on past its end."""

    stretches: list[tuple[int, int]]
    runs_on: bool


def quoted(text: str, *, continues: bool = False) -> Quoted:
    """Find the quotations in a sentence. `continues` says that one is open when it starts.

    >>> quoted('We tested it," he said, "twice.', continues=True)
    Quoted(stretches=[(0, 13), (25, 31)], runs_on=True)
    """
    stretches: list[tuple[int, int]] = []
    opener = ""
    is_sure = True  # a mark with a space on both sides opens a quotation only if another closes it
    start = 0 if continues else None
    for mark in _MARK.finditer(text):
        is_single = mark[0] in "'‘’"
        if start is None:
            if mark["closes"] is None:
                start, opener, is_sure = mark.end(), mark[0], mark["opens"] is not None or not mark.start()
            elif not stretches and not is_single and text[mark.start() - 1] in ",.!?":
                stretches.append((0, mark.start()))  # it was opened in a sentence that we do not have
        elif is_single and opener not in "'‘":
            continue  # a quotation within the quotation
        elif mark["opens"] is None:
            stretches.append((start, mark.start()))
            start = None
        elif not opener:  # each paragraph of a long quotation opens it again
            start, opener = mark.end(), mark[0]
    if start is None or not is_sure:
        return Quoted(stretches, runs_on=False)
    if opener in ("'", "‘") and (closer := _SINGLE_CLOSER.search(text, start)):  # as in: the 'Star' newspaper
        return Quoted([*stretches, (start, closer.start())], runs_on=False)
    return Quoted([*stretches, (start, len(text))], runs_on=True)


def opens_with_quotation(text: str) -> bool:
    mark = _MARK.match(text)
    return mark is not None and mark["closes"] is None
