"""The Groningen Meaning Bank's derivations (``en.der.xml``). Their semantics are passed over."""

from collections.abc import Iterator
from typing import Any, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from graphparse.ccg import category as categories
from graphparse.ccg.category import Category
from graphparse.ccg.derivation import Node
from graphparse.ccg.normalisation import CONJUNCTION
from graphparse.errors import InputError
from graphparse.files.source import MAX_DEPTH, Source
from graphparse.formats.ccg.meaning_banks import build_graph, sentence_id
from graphparse.graph import Graph

_ROOT = "xdrs-output"
_CHILDREN = {"lex": 0, "unaryrule": 1, "binaryrule": 2}
_SLASHES = {"forward": categories.FORWARD, "backward": categories.BACKWARD}
_ATOMS = {"CONJ": "conj", "CONJ[app]": ",", "COMMA": ",", "SEMI": ";"}
_UNUSED = ("sem", "tokens", "xdrs")


def read(source: Source) -> Iterator[Graph | InputError]:
    """One graph for each ``<der>`` element."""
    for count, (line, element) in enumerate(_Splitter(source).derivations(), 1):
        try:
            yield _graph(element, sentence_id("gmb", source.path, element.get("id", count)))
        except InputError as error:
            yield source.error(error.cause, line)


class _Splitter:
    """Streams the ``<der>`` elements. Expat opens no external DTD, since it has no handler for one."""

    def __init__(self, source: Source):
        self.source = source
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.text
        self.parser.EntityDeclHandler = lambda *_: self.refuse("XML entity definitions are not allowed")
        self.parser.SkippedEntityHandler = lambda name, _: self.refuse(f"undefined entity &{name};")
        self.blank_lines = 0  # before the XML declaration, where expat allows none
        self.builders: list[TreeBuilder | None] = []  # for each open element; None if it is passed over
        self.start_line = 0
        self.finished: list[tuple[int, Element]] = []

    def derivations(self) -> Iterator[tuple[int, Element]]:
        """Each derivation, with the line on which it starts."""
        started = False
        for chunk in self.source.chunks():
            if started or chunk.strip():
                yield from self.feed(chunk if started else chunk.lstrip())
                started = True
            else:
                self.blank_lines += 1
        if started:
            yield from self.feed("", final=True)

    def feed(self, text: str, final: bool = False) -> list[tuple[int, Element]]:
        try:
            self.parser.Parse(text, final)
        except expat.ExpatError as error:
            self.refuse(f"malformed XML: {expat.ErrorString(error.code)}")
        finished, self.finished = self.finished, []
        return finished

    def line(self) -> int:
        return self.blank_lines + self.parser.CurrentLineNumber

    def refuse(self, cause: str) -> NoReturn:
        raise self.source.error(cause, self.line())

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self.builders and tag != _ROOT:
            self.refuse(f"not a GMB file: the root element is <{tag[:40]}>, not <{_ROOT}>")
        if len(self.builders) >= MAX_DEPTH:
            self.refuse(f"elements are nested over {MAX_DEPTH:,} deep")
        if tag == "xdrs" and not self.start_line:
            self.refuse("this GMB file holds semantics only; the derivations are in en.der.xml")
        builder = self.builders[-1] if self.builders and tag not in _UNUSED else None
        if builder is None and tag == "der":
            builder, self.start_line = TreeBuilder(), self.line()
        if builder is not None:
            builder.start(tag, attributes)
        self.builders.append(builder)

    def end(self, tag: str) -> None:
        builder = self.builders.pop()
        if builder is not None:
            element = builder.end(tag)
            if builder is not self.builders[-1]:
                self.finished.append((self.start_line, element))

    def text(self, text: str) -> None:
        if self.builders and (builder := self.builders[-1]) is not None:
            builder.data(text)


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
