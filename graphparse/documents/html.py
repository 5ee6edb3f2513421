"""The prose of an HTML page: what a browser shows, less blocks of code, with each block apart."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from graphparse.documents.prose import LESS_THAN, Prose
from graphparse.text.lists import word_set

_LEFT_OUT = word_set(
    "audio canvas datalist del iframe math noembed noframes noscript object s script select strike style svg "
    "template textarea title video xml"
)
_BLOCKS = word_set(
    "address article aside blockquote body button caption center dd details dialog div dl dt fieldset "
    "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hr legend li main menu nav ol option p pre "
    "section select summary table td textarea th tr ul"
)
_CODE = word_set("code kbd samp tt")
_NEEDS_NO_END = word_set("br dd dt hr img li p td th tr wbr")

_TAG = re.compile(r"<(?P<closes>/?)(?P<name>[A-Za-z][\w:-]*+)(?P<rest>[\s/][^<>]*+)?>|<!--|-->")
_TOKEN = re.compile(r"""<[/!A-Za-z](?:=\s*"[^"]*"|=\s*'[^']*'|[^<>])*+>|[^<\s]+|.""", re.DOTALL)
_DECLARATION = re.compile(r"(?P<comment><!--.*?-->)|<[!?][^<>]++>|<(?![/A-Za-z])", re.DOTALL)
_SPACES = re.compile(r"([ \t\r\n\f\0]{2,}|[\t\r\n\f\0]|^ )")
_WORDS = re.compile(r"[a-z] [a-z]{2}")
_NOTE_MARK = re.compile(r"\s*[\[*†‡]")
# The parser changes none of these, so each text that it gives is made of the page's own stretches.
_STAND_INS = str.maketrans("&\r\0\ufeff", "+   ")


def open_tags_as_text(text: str, is_page: bool = False) -> str:
    """Make text of each tag that is never closed, in a page only if it would hide the rest."""
    changes, closers = dict[int, str](), Counter[str]()
    for tag in reversed(list(_TAG.finditer(text))):
        name, rest = (tag["name"] or "comment").lower(), tag["rest"] or ""
        is_bare = not is_page and not rest and name not in _NEEDS_NO_END
        if tag["closes"] or tag[0] == "-->":
            closers[name] += 1
        elif rest.endswith("/"):  # XHTML closes a script so, but HTML does not
            changes[tag.start()] = _ignored(tag[0]) if name in _LEFT_OUT else tag[0]
        elif closers[name]:
            closers[name] -= not is_page  # in a page, a script may write the tag of another
        elif is_bare or name in _LEFT_OUT or name == "comment":
            changes[tag.start()] = LESS_THAN + tag[0][1:]
    return _TAG.sub(lambda tag: changes.get(tag.start(), tag[0]), text)


def _ignored(markup: str) -> str:
    """A tag of the same length that closes nothing. A lone < is text, which the parser is slow on."""
    return "</z".ljust(len(markup) - 1) + ">" if len(markup) > 1 else "+"


def blocks(text: str, within: Prose | None = None) -> Iterator[Prose]:
    from justhtml import JustHTML

    text = open_tags_as_text(text, is_page=True)
    # When it tracks places, the parser would give a declaration such as <![endif]> as text.
    page = _DECLARATION.sub(lambda found: found["comment"] or _ignored(found[0]), text).translate(_STAND_INS)
    prose = Prose(within)
    # Each node with the tags around it that matter to its text. None is the end of a block.
    pending: list[Any] = [(JustHTML(page, sanitize=False, track_node_locations=True).root, frozenset())]
    while pending:
        node, around = pending.pop()
        if node is not None and _is_left_out(node, around, prose.last):
            continue
        if node is None or node.name in _BLOCKS:
            yield prose
            prose = Prose(within)
        if node is None:
            continue
        if node.name == "#text":
            for start, end in _stretches(node.data, page, node.origin_offset or 0):
                _add(prose, text[start:end], start, around)
        elif node.name == "br" and prose.last:
            prose.add("\n", node.origin_offset or 0)
        elif node.name == "sup" and prose.last.isdigit() and not _opening(node)[:1].isalpha():
            prose.add("^", node.origin_offset)  # an exponent must not become more digits of its base
        if node.name in _BLOCKS:
            pending.append((None, around))
        around |= {node.name} & {"pre", *_CODE}
        pending += [(child, around) for child in reversed(node.children or ())]
    yield prose


def _is_left_out(node: Any, around: frozenset[str], before: str) -> bool:
    """Whether it is hidden, a block of code, or the mark of a footnote."""
    attributes = getattr(node, "attrs", None) or {}
    if node.name == "sup":
        follows_stop = before != "" and before in '.,;:!?"”' and not _WORDS.search(_opening(node))
        is_link = any(child.name == "a" for child in node.children)
        return follows_stop or is_link or _NOTE_MARK.match(_opening(node)) is not None
    return (
        node.name in _LEFT_OUT
        or node.name in ("rp", "rt")
        or (node.name == "code" and "pre" in around)
        or attributes.get("hidden", "until-found") != "until-found"
        or re.search(r"(?i)(?<![\w-])display\s*:\s*none", attributes.get("style") or "") is not None
    )


def _opening(node: Any) -> str:
    """The text with which an element starts."""
    for _ in range(3):
        node = node.children[0] if node.children else node
    return node.data if node.name == "#text" else ""


def _stretches(data: str, page: str, start: int) -> Iterator[tuple[int, int]]:
    """Where a node's text lies in the page. It may be in pieces, between tags that the parser ignored."""
    if page.startswith(data, start):
        yield start, start + len(data)
        return
    done = 0
    for token in _TOKEN.finditer(page, start):
        if data.startswith(token[0], done):
            yield token.span()
            done += len(token[0])
            if done == len(data):
                return


def _add(prose: Prose, text: str, start: int, around: frozenset[str]) -> None:
    """Outside `<pre>`, a run of white space is one space."""
    code = not around.isdisjoint(_CODE)
    for number, piece in enumerate([text] if "pre" in around else _SPACES.split(text)):
        if number % 2 == 0:
            prose.add_html(piece, start, code=code)
        elif prose.last not in " \n":
            prose.add(" ", start, start + len(piece), code=code)
        start += len(piece)
