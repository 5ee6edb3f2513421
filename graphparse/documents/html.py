"""The prose of an HTML page: what a browser shows, less blocks of code, with each block apart."""

import re
from collections import Counter
from html import unescape
from html.parser import HTMLParser

from graphparse.documents.prose import Prose
from graphparse.errors import warn
from graphparse.text.lists import word_set

_LEFT_OUT = word_set(
    "audio canvas datalist del iframe math noscript object pre rp rt s script select strike style svg "
    "template textarea title video xml"
)
_BLOCKS = word_set(
    "address article aside blockquote body button caption center dd details dialog div dl dt fieldset "
    "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr legend li main menu nav ol option p pre "
    "section select summary table td textarea th tr ul"
)
_CODE = word_set("code kbd samp tt")
_VOID = word_set("area base br col embed hr img input link meta param source track wbr")
_END_IS_OPTIONAL = word_set("dd dt li option p rp rt td th tr")

_ENTITY = r"&(?:#\d{1,8}|#[xX][0-9a-fA-F]{1,8}|\w{2,32});"
_SPECIAL = re.compile(rf"(?P<space>[ \t\r\n\f]{{2,}}|^[ \t\r\n\f])|{_ENTITY}?")
_NO_TAG = re.compile(r"""<(?!!|/?[A-Za-z][\w:]*(?:\s+[\w:-]+=(?:"[^"<]*"|'[^'<]*'|[^\s<>"']+))*\s*/?>)""")
_SPACES = str.maketrans("\t\r\n\f", "    ")
_UNSEEN = re.compile(r"(?i)display\s*:\s*none")
_NOTE_MARK = re.compile(r"\s*[\[*†‡]")


def blocks(text: str, within: Prose | None = None, *, scraped: bool = False) -> list[Prose]:
    """What was `scraped` may be plain text around its tags, so there "x<y" opens none."""
    page = _Page(text, within)
    page.feed(_tamed(_NO_TAG.sub("+", text) if scraped else text))
    page.close()
    page.end_block()
    if page.hidden_from is not None and within is None:
        warn(f"a <{page.open[page.hidden_from]}> is never closed, so the rest of its page is left out")
    return page.blocks


def unescaped(text: str) -> Prose:
    """Plain text, line breaks and all, in which only the entities are HTML."""
    prose, done = Prose(), 0
    for entity in re.finditer(_ENTITY, text):
        prose.add(text[done : entity.start()], done)
        prose.add(unescape(entity[0]), *entity.span())
        done = entity.end()
    prose.add(text[done:], done)
    return prose


def _tamed(text: str) -> str:
    """A stand-in of the same length, in which the parser finds no entity, and nothing that it is slow on.

    It searches to the end for each tag or comment that is never closed, and fails on an unknown `<![`.
    """
    text = text.replace("&", "+").replace("<![", "<! ")
    cut = max(text.rfind("-->"), 0)
    text = text[:cut] + text[cut:].replace("<!--", "<!  ")
    cut = text.rfind(">") + 1
    return text[:cut] + text[cut:].replace("<", " ")


class _Page(HTMLParser):
    def __init__(self, text: str, within: Prose | None):
        super().__init__()
        self.text, self.blocks, self.prose = text, list[Prose](), Prose(within)
        self.line_starts = [0, *(match.end() for match in re.finditer("\n", text))]
        self.open: list[str] = []
        self.counts = Counter[str]()
        self.hidden_from: int | None = None  # the place in `open` of an element that is left out
        self.raised_from: int | None = None  # likewise of a superscript that has no text yet

    @property
    def place(self) -> int:
        line, column = self.getpos()
        return self.line_starts[line - 1] + column

    def end_block(self) -> None:
        if self.prose.last:
            self.blocks.append(self.prose)
            self.prose = Prose(self.prose.within)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in _END_IS_OPTIONAL and self.open[-1:] == [tag]:
            self.handle_endtag(tag)
        if self.hidden_from is None:
            if tag in _BLOCKS:
                self.end_block()
            elif tag == "br" and self.prose.last:
                self.prose.add("\n", self.place)
            elif tag == "sup":
                self.raised_from = len(self.open)
            if tag not in _VOID and (tag in _LEFT_OUT or any(map(_hides, attrs))):
                self.hidden_from = len(self.open)
        if tag not in _VOID:
            self.open.append(tag)
            self.counts[tag] += 1

    def handle_endtag(self, tag: str) -> None:
        while self.counts[tag]:
            self.counts[closed := self.open.pop()] -= 1
            if self.hidden_from == len(self.open):
                self.hidden_from = None
            if self.raised_from == len(self.open):
                self.raised_from = None
            if closed == tag:
                break
        if tag in _BLOCKS and self.hidden_from is None:
            self.end_block()

    def handle_data(self, data: str) -> None:
        start = self.place
        data = self.text[start : start + len(data)]
        if self.raised_from is not None and self.hidden_from is None:
            self._begin_superscript(self.raised_from, data)
        if self.hidden_from is not None:
            return
        code, done = any(self.counts[tag] for tag in _CODE), 0
        for special in _SPECIAL.finditer(data):
            self.prose.add(data[done : special.start()].translate(_SPACES), start + done, code=code)
            done = special.end()
            shown = " " * (self.prose.last not in " \n") if special["space"] else unescape(special[0])
            self.prose.add(shown.translate(_SPACES), start + special.start(), start + done, code=code)
        self.prose.add(data[done:].translate(_SPACES), start + done, code=code)

    def _begin_superscript(self, depth: int, data: str) -> None:
        """A footnote's mark is left out, and an exponent must not become more digits of its base."""
        self.raised_from, before = None, self.prose.last
        if (before and before in '.,;:!?"”') or "a" in self.open[depth:] or _NOTE_MARK.match(data):
            self.hidden_from = depth
        elif before.isdigit() and not data[:1].isalpha():
            self.prose.add("^", self.place)


def _hides(attribute: tuple[str, str | None]) -> bool:
    name, value = attribute
    if name == "hidden":
        return value != "until-found"
    return name == "style" and _UNSEEN.search(value or "") is not None
