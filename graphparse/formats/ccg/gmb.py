"""The Groningen Meaning Bank's derivations (``en.der.xml``). Their semantics are passed over."""

from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from graphparse.ccg import category as categories
from graphparse.ccg.category import Category
from graphparse.ccg.derivation import Node
from graphparse.ccg.normalisation import CONJUNCTION
from graphparse.errors import InputError
from graphparse.files.source import MAX_DEPTH, MAX_DOCUMENT, NoTextError, Source
from graphparse.formats.ccg.meaning_banks import build_graph, sentence_id
from graphparse.graph import Graph

_ROOT = "xdrs-output"
_CHILDREN = {"lex": 0, "unaryrule": 1, "binaryrule": 2}
_SLASHES = {"forward": categories.FORWARD, "backward": categories.BACKWARD}
_ATOMS = {"CONJ": "conj", "CONJ[app]": ",", "COMMA": ",", "SEMI": ";"}


def read(source: Source) -> Iterator[Graph | InputError]:
    """One graph for each ``<der>`` element."""
    for count, (line, element) in enumerate(_derivations(source), 1):
        try:
            yield _graph(element, sentence_id("gmb", source.path, element.get("id", count)))
        except InputError as error:
            yield source.error(error.cause, line)


def _derivations(source: Source) -> Iterator[tuple[int, Element]]:
    """Each derivation, with the line on which it starts. Nothing else stays in memory."""
    depth = start = 0
    for event, element in _events(source):
        if not depth and element.tag != _ROOT:
            cause = f"not a GMB file: the root element is <{element.tag[:40]}>, not <{_ROOT}>"
            raise NoTextError(cause, source.name, source.line)
        if element.tag == "xdrs" and not start:
            cause = "this GMB file holds semantics only; the derivations are in en.der.xml"
            raise NoTextError(cause, source.name, source.line)
        depth += 1 if event == "start" else -1
        if depth > MAX_DEPTH:
            raise source.error(f"elements are nested over {MAX_DEPTH:,} deep", source.line)
        if element.tag == "der" and event == "start":
            start = source.line
        elif element.tag == "der":
            yield start, element
        if event == "end" and element.tag in ("der", "xdrs"):
            element.clear()


def _events(source: Source) -> Iterator[Any]:
    """The parser opens no external DTD. It allows nothing before the XML declaration."""
    parser: Any = XMLPullParser(("start", "end"))
    started = False
    try:
        for line in source.whole_lines(MAX_DOCUMENT):
            if "<!ENTITY" in line:
                raise source.error("XML entity definitions are not allowed", source.line)
            parser.feed(line if started else line.lstrip())
            started = started or not line.isspace()
            yield from parser.read_events()
        if started:
            parser.close()
    except ParseError as error:
        raise source.error(f"malformed XML: {str(error).partition(':')[0]}", source.line) from None


def _graph(derivation: Element, name: str) -> Graph:
    """A sentence that the GMB's parser failed on is a ``<lexlist>``, which gives words but no derivation."""
    nodes: list[Node] = []
    words: list[str] = []
    attributes: list[dict[str, Any]] = []
    parsed = derivation.find("lexlist") is None
    pending = derivation.findall("*" if parsed else "lexlist/*")
    while pending:  # parents first and right to left, which is post-order reversed
        element = pending.pop()
        children = [child for child in element if child.tag in _CHILDREN]
        if len(children) != _CHILDREN.get(element.tag):
            raise InputError(f"unexpected <{element.tag[:40]}> with {len(children)} constituents")
        if not children:
            words.append(element.findtext("token", "").strip())
            attributes.append(
                {tag.get("type", ""): (tag.text or "").strip() for tag in element.findall("tag")}
            )
        if parsed:
            nodes.append(Node(_label(element), len(children)))
        pending += children
    return build_graph(name, nodes[::-1], words[::-1], attributes[::-1])


def _label(constituent: Element) -> str:
    if constituent.get("type") == "conj":
        return CONJUNCTION
    if (category := constituent.find("cat/*")) is not None:
        return _category(category).text
    raise InputError(f"a <{constituent.tag}> has no category")


def _category(element: Element, depth: int = 0) -> Category:
    if depth > categories.MAX_DEPTH:
        raise InputError(f"a category is nested over {categories.MAX_DEPTH} deep")
    if element.tag in _SLASHES and len(element) == 2:
        result, argument = (_category(part, depth + 1) for part in element)
        return categories.functor(result, _SLASHES[element.tag], argument)
    if element.tag != "atomic":
        raise InputError(f"unexpected <{element.tag[:40]}> with {len(element)} parts in a category")
    name, feature = (element.text or "").strip(), element.get("feature", "_")
    # The features of N are the GMB's own noun classes, and one that starts with "_" is a variable.
    atom = categories.atom(name, None if name == "N" or feature.startswith("_") else feature)
    return categories.parse(_ATOMS.get(atom.text, atom.text))
