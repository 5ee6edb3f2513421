"""Noticing that what was taken for prose is not."""

import re
from collections import Counter
from collections.abc import Sequence

# What prose seldom has: a pattern for a line, and the share of the lines that must have it.
_SHAPES = (
    ("a treebank", r"\(<[LT] |\([A-Z]+\S* \(|^<c> |^\d+(\t[^\t]*){7}|^\d+( +\S+)+ +_ +_|^ccg\(\d", 0.1),
    ("tagged text", r"(?:\S[|/_][A-Z]{2,5}\$?\s.*?){3}", 0.3),
    ("one word a line", r"^\S+ +(?:DT|IN|NN[PS]*|JJ|PRP|RB|VB[DGNPZ]?|NOUN|VERB|O|[BI]-[A-Z]+)(?: |$)", 0.4),
    ("HTML or XML", r"(?i)</[a-z][\w:.-]*>|<!doctype |<\?xml |<br ?/?>|<[a-z]+ [a-z]+=\"", 0.1),
    ("LaTeX", r"^\\(?:documentclass|usepackage|begin|(?:sub)*section)\b", 0.03),
    ("JSON", r'^[\[{]?\s*"[^"]+":\s*["\[{\d]', 0.3),
    ("Markdown", r"^#{2,6} \w|^```|\]\(https?:|^\|? ?:?-{3,}:? ?\|", 0.1),
)
_QUOTED_OR_NUMBER = re.compile(r'"[^"]*"|(?<=\d),(?=\d{3}\b)')
_SEPARATORS = (r"\t", r",(?! )(?=.)", r";(?! )(?=.)", r"\|")


def unlike_prose(lines: Sequence[str]) -> str | None:
    """What the first lines of a text look like, if that is not prose."""
    lines = [line.strip()[:500] for line in lines if line.strip()]
    for name, pattern, share in _SHAPES:
        if lines and sum(1 for line in lines if re.search(pattern, line)) >= share * len(lines):
            return name
    bare = [_QUOTED_OR_NUMBER.sub("0", line) for line in lines]
    for separator in _SEPARATORS:
        widths = Counter(len(re.findall(separator, line)) for line in bare)
        if any(width and count >= max(2, 0.6 * len(lines)) for width, count in widths.items()):
            return "a table"
    return None
