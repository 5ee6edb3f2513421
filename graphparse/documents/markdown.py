"""The prose of a Markdown document: CommonMark, with GitHub's tables, task lists and footnotes.

markdown-it gives the lines of each block but no place within them. So a block's content is first
found in those lines, and then each inline token in that content.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from markdown_it import MarkdownIt, rules_inline
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token

from graphparse.documents import html
from graphparse.documents.prose import Prose

Rule = Callable[[StateInline, bool], bool]

_LINE_END = re.compile(r"\r\n?|\n")
_FRONT_MATTER = re.compile(
    r"(---|\+\+\+)[ \t]*[\r\n]+(?=#|[\w-]+ *[:=]).*?[\r\n](?:\1|\.\.\.)[ \t]*(?![^\r\n])", re.S
)
# A footnote's label, a task's box, the kind of an alert, a heading's anchor, and displayed mathematics.
_EXTENSION = re.compile(
    r"\[\^[^\]\s]{1,80}\]:?|\A\[[ xX]\](?=\s)|\A\[![A-Z]+\]|\{#[\w-]{1,200}\}\Z|\$\$[^$]+\$\$"
)
_TAG = re.compile(r"<(/?)(\w+)")
_LEFT_OUT = ("s", "del", "script", "style")


def blocks(text: str) -> Iterator[Prose]:
    if front := _FRONT_MATTER.match(text):
        text = re.sub(r"[^\r\n]", " ", front[0]) + text[front.end() :]
    text = text.replace("\0", "\ufffd")  # as markdown-it does
    starts = [0, *(match.end() for match in _LINE_END.finditer(text)), len(text)]
    references: dict[str, Any] = {}
    cursor, parser = 0, _parser()
    for token in parser.parse(text, references):
        if token.type in ("inline", "html_block") and token.map and token.content.strip():
            content, cursor = _find(token.content, text, starts[token.map[0] : token.map[1] + 1], cursor)
            if token.type == "html_block":
                yield from html.blocks(content.text, content)
            else:
                yield from _prose(parser.inline.parse(content.text, parser, references, []), content)


def _find(content: str, text: str, starts: list[int], cursor: int) -> tuple[Prose, int]:
    """A block's lines lack their indents and markers, and a cell the backslash before each bar."""
    found = Prose()
    for number, (line, start, end) in enumerate(zip(content.split("\n"), starts, starts[1:], strict=False)):
        if number:
            found.add("\n", start - 1)
        line, start = line.lstrip(" \t"), max(start, cursor)
        for part in [line] if text.find(line, start, end) >= 0 else re.split(r"(?=\|)", line):
            start = max(start, text.find(part, start, end))
            found.add(part, start)
            start = cursor = start + len(part)
    return found, cursor


def _prose(tokens: list[Token], content: Prose) -> Iterator[Prose]:
    text, prose, cursor, hidden_by = content.text, Prose(content), 0, None
    for token in tokens:
        if token.type == "text":
            start = max(cursor, text.find(token.content, cursor))
            end = start + len(token.content)
        else:
            start, end = token.meta.get("place", (cursor, cursor + len(token.markup)))
        cursor = end
        tag = _TAG.match(token.content) if token.type == "html_inline" else None
        name, closes = (tag[2].lower(), bool(tag[1])) if tag else (token.tag, token.nesting < 0)
        if name in _LEFT_OUT and hidden_by in (None, name):
            hidden_by = None if closes else name
        elif hidden_by:
            continue
        elif token.type in ("text", "text_special"):
            prose.add(token.content, start, end)
        elif token.type == "code_inline":
            inner = text[start + len(token.markup) : end].replace("\n", " ")
            start += len(token.markup) + len(inner) - len(inner.lstrip())
            prose.add(token.content.strip(), start, code=True)
        elif tag and name in ("br", "li", "p"):  # the only way to put a list in a cell
            yield prose
            prose = Prose(content)
        elif name == "br" and prose.last:
            prose.add("\n", start, end)
    yield prose


@cache
def _parser() -> MarkdownIt:
    """It parses blocks only, so that the inline tokens of one block at a time are in memory."""
    parser = MarkdownIt("js-default", {"html": True}).disable(["inline", "text_join", "autolink"])
    rules = {"backticks": rules_inline.backtick}
    for name in ("newline", "escape", "link", "image", "html_inline", "entity"):
        rules[name] = getattr(rules_inline, name)
    for name, rule in rules.items():
        parser.inline.ruler.at(name, _noting_place(rule))
    parser.inline.ruler.before("link", "extension", _noting_place(_extension))
    parser.inline.ruler.before("html_inline", "address", _address)
    return parser


def _noting_place(rule: Rule) -> Rule:
    """Make a rule note on its last token what it read. For a link that is the token which closes it."""

    def noting(state: StateInline, silent: bool) -> bool:
        start, count = state.pos, len(state.tokens)
        matched = rule(state, silent)
        if matched and len(state.tokens) > count:
            state.tokens[-1].meta["place"] = start, state.pos
        return matched

    return noting


def _extension(state: StateInline, silent: bool) -> bool:
    found = _EXTENSION.match(state.src, state.pos, state.posMax)
    if found:
        if not silent:
            state.push("extension", "", 0)
        state.pos = found.end()
    return found is not None


def _address(state: StateInline, silent: bool) -> bool:
    """An address in angle brackets is one word, as code is."""
    start = state.pos
    if not rules_inline.autolink(state, True):
        return False
    if not silent:
        token = state.push("code_inline", "code", 0)
        token.content, token.markup = state.src[start + 1 : state.pos - 1], "<"
        token.meta["place"] = start, state.pos
    return True
