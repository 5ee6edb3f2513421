"""The prose of a Markdown document: CommonMark, with GitHub's tables, task lists and footnotes.

Each block is rewritten as HTML that leads back to the document, and read as HTML is. markdown-it gives the
lines of a block but no place within them. So a block's content is first found in those lines, and then each
inline token in that content.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from markdown_it import MarkdownIt, rules_block, rules_inline
from markdown_it.rules_block import StateBlock
from markdown_it.rules_inline import StateInline
from markdown_it.token import Token
from mdit_py_plugins.footnote.index import footnote_def

from graphparse.documents import html
from graphparse.documents.prose import AMPERSAND, LESS_THAN, Prose

Rule = Callable[[StateInline, bool], bool]

_DEEPEST = 90  # levels of lists and quotations; markdown-it drops the rest of the file at 100
_LINE_END = re.compile(r"\r\n?|\n")
# Keys with their values, perhaps after comments, and no line of prose.
_FRONT_MATTER = re.compile(
    r"(---|\+\+\+) *\s+(?:#.*\s+)*+(?=[\w-]+ *[:=])(?:(?:[\w.\"-]+ *[:=]|[-#\[\] \t])[^\r\n]*[\r\n]+)*?"
    r"(?:\1|\.\.\.)[ \t]*(?![^\r\n])"
)
# A footnote's mark, a task's box, the kind of an alert, a heading's anchor, and displayed mathematics.
_EXTENSION = re.compile(
    r"\[\^[^\]\s]{1,80}\]|\A\[[ xX]\](?=\s)|\A\[![A-Z]+\]|\{#[\w-]{1,200}\}\Z|(?m:^)\$\$[^$]+\$\$"
)
_AS_TEXT = str.maketrans("<&", LESS_THAN + AMPERSAND)
_TAGS = {"s_open": "<s>", "s_close": "</s>", "softbreak": "<br>", "hardbreak": "<br>"}


def blocks(text: str) -> Iterator[Prose]:
    if front := _FRONT_MATTER.match(text):
        text = re.sub(r"[^\r\n]", " ", front[0]) + text[front.end() :]
    text = html.open_tags_as_text(text.replace("\0", "\ufffd"))  # markdown-it replaces NUL so
    starts = [0, *(match.end() for match in _LINE_END.finditer(text)), len(text)]
    references: dict[str, Any] = {}
    cursor, parser = 0, _parser()
    for token in parser.parse(text, references):
        if token.type in ("inline", "html_block") and token.map and token.content.strip():
            content, cursor = _find(token.content, text, starts[token.map[0] : token.map[1] + 1], cursor)
            if token.type == "inline":
                content = _as_html(parser.inline.parse(content.text, parser, references, []), content)
            yield from html.blocks(content.text, content)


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


def _as_html(tokens: list[Token], content: Prose) -> Prose:
    text, page, cursor = content.text, Prose(content), 0
    for token in tokens:
        if token.type == "text":
            start = max(cursor, text.find(token.content, cursor))
            end = start + len(token.content)
        else:
            start, end = token.meta.get("place", (cursor, cursor + len(token.markup)))
        cursor = end
        if token.type in ("text", "text_special"):
            page.add(token.content.translate(_AS_TEXT), start, end)
        elif token.type == "code_inline":
            inner = text[start + len(token.markup) : end].replace("\n", " ")
            page.add("<code>", start, end)
            first = start + len(token.markup) + len(inner) - len(inner.lstrip())
            page.add(token.content.strip().translate(_AS_TEXT), first)
            page.add("</code>", start, end)
        else:
            page.add(token.content if token.type == "html_inline" else _TAGS.get(token.type, ""), start, end)
    return page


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
    parser.inline.ruler.before("html_inline", "address", _noting_place(_address))
    parser.block.ruler.before("table", "too_deep", _too_deep)
    parser.block.ruler.before("reference", "footnote", footnote_def, {"alt": ["paragraph", "reference"]})
    return parser


def _too_deep(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    return state.level > _DEEPEST and rules_block.paragraph(state, start, end, silent)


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
    found = rules_inline.autolink(state, True)
    if found and not silent:
        token = state.push("code_inline", "code", 0)
        token.content, token.markup = state.src[start + 1 : state.pos - 1], "<"
    return found
