"""Facts for people to read: each sentence, and under it a line for each of its facts."""

from typing import Any

from graphparse.display import columns, visible
from graphparse.text.typesetting import mend

_STOPS = (2, 12, 38, 58, 84)  # where the cells start; a long one pushes only its own line to the right
_DETAILS = ("indirect_object", "prepositions", "modifiers")


def _line(*cells: str | None) -> str:
    line = ""
    for stop, cell in zip(_STOPS, cells, strict=True):
        line += " " * max(2, stop - columns(line)) + _flat(cell or "")
    return line.rstrip() + "\n"


def _flat(text: str) -> str:
    return visible(" ".join(text.split()))


HEADER = _line("stance", "subject", "verb", "object or complement", "details")


def render(facts: list[dict[str, Any]]) -> str:
    first = facts[0]
    lines = [f"\n{_flat('{source}:{document}'.format_map(first))}: {visible(mend(first['sentence']))}\n"]
    for fact in facts:
        verb = " ".join(filter(None, (fact["modal"], fact["negated"] and "not", fact["lemma"])))
        details = [fact["object"] and fact["complement"], *(fact[key] for key in _DETAILS)]
        if fact["prepositions"] and (fact["complement"] or "").endswith(fact["prepositions"]):
            details.remove(fact["prepositions"])  # an adjective's own, as in "good for colds"
        standing = [fact["speaker"] and f"says {fact['speaker']}", fact["under"] and f"under {fact['under']}"]
        standing += [key for key in ("question", "condition") if fact[key]]
        details += [f"({note})" for note in standing if note]
        thing = fact["object"] or fact["complement"]
        lines.append(
            _line(fact["stance"], fact["subject"] or "?", verb, thing, "; ".join(filter(None, details)))
        )
    return "".join(lines)
