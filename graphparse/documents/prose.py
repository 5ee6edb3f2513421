"""Text put together from stretches of a document, with the way back to the document's own characters."""

import re
from bisect import bisect_left, bisect_right
from html import unescape

# In HTML that we put together, these stand for characters that are only text. Unicode leaves them unused.
LESS_THAN, AMPERSAND = "\ufdd0", "\ufdd1"

# Scraped text is often escaped twice over, as in &amp;#39;.
_ENTITY = re.compile(
    r"&(?:amp;(?=(?:amp;)*(?:#\w+|quot|apos|[lr][sd]quo);))*(#\w{1,9};?|\w{2,32};|[a-z]{2,6}\b(?!=))"
)


class Prose:
    """A heading, paragraph, item or cell, less its markup.

    Attributes:
        code: The (start, end) in the text of each piece of inline code.
        within: The text that the stretches were cut from, if that is not the document itself.
    """

    def __init__(self, within: "Prose | None" = None):
        self.within = within
        self.code: list[tuple[int, int]] = []
        self._parts: list[str] = []
        self._edges = [0]
        self._origins: list[tuple[int, int]] = []

    @property
    def text(self) -> str:
        return "".join(self._parts)

    @property
    def last(self) -> str:
        """The last character, if there is one."""
        return self._parts[-1][-1] if self._parts else ""

    def add(self, text: str, start: int, end: int | None = None, *, code: bool = False) -> None:
        """Append what stands for `document[start:end]`, which by default is as long as it."""
        if not text:
            return
        here = self._edges[-1]
        self._parts.append(text)
        self._edges.append(here + len(text))
        self._origins.append((start, start + len(text) if end is None else end))
        if code:
            first = self.code.pop()[0] if self.code and self.code[-1][1] == here else here
            self.code.append((first, here + len(text)))

    def add_html(self, text: str, start: int, *, code: bool = False) -> None:
        """Append a stretch that may have entities."""
        done = 0
        for match in _ENTITY.finditer(text):
            self.add(_literal(text[done : match.start()]), start + done, code=code)
            done = match.end()
            self.add(unescape(f"&{match[1]}"), start + match.start(), start + done, code=code)
        self.add(_literal(text[done:]), start + done, code=code)

    def origin(self, start: int, end: int) -> tuple[int, int]:
        """Where `text[start:end]` lies in the document. An entity or an escape counts whole."""
        first, last = bisect_right(self._edges, start) - 1, bisect_left(self._edges, end) - 1
        start = self._origins[first][0] + (start - self._edges[first]) * self._is_literal(first)
        end = self._origins[last][1] - (self._edges[last + 1] - end) * self._is_literal(last)
        return self.within.origin(start, end) if self.within else (start, end)

    def _is_literal(self, part: int) -> bool:
        start, end = self._origins[part]
        return end - start == len(self._parts[part])


def _literal(text: str) -> str:
    return text.replace(LESS_THAN, "<").replace(AMPERSAND, "&")
