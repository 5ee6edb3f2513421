"""What the readers of the Groningen and Parallel Meaning Banks share."""

import re
from pathlib import Path
from typing import Any

from graphparse.ccg.derivation import Derivation, Node
from graphparse.ccg.normalisation import normalise
from graphparse.errors import InputError
from graphparse.formats.attributes import TOKENS, is_placeholder
from graphparse.formats.checks import check_words
from graphparse.graph import Graph

_DOCUMENT = re.compile(r"(p\d\d)(?:_(d\d{4})|/(d\d{4})/)[^/]*$")


def sentence_id(corpus: str, path: Path | None, number: object) -> str:
    """Both banks name a document by its part and number, as in ``p00/d0252``, and count within it."""
    if path is None:
        return str(number)
    if document := _DOCUMENT.search(path.absolute().as_posix()):
        return f"{corpus}_{''.join(document.groups(''))}.{number}"
    return f"{'_'.join(path.name.partition('.')[0].split())}.{number}"


def build_graph(name: str, nodes: list[Node], words: list[str], attributes: list[dict[str, Any]]) -> Graph:
    """A sentence from a bank's own nodes, if any. It is tagged if every word has the attribute ``pos``."""
    if not words:
        raise InputError("the derivation has no words")
    check_words(words)
    tagged = all(isinstance(token.get("pos"), str) and token["pos"] for token in attributes)
    tags = [token.pop("pos") for token in attributes] if tagged else None
    tags = None if tags and is_placeholder(tags) else tags
    graph = Graph(words, tags, id=name, extra={TOKENS: attributes} if any(attributes) else {})
    if nodes:
        graph.derivation = normalise(Derivation(tuple(nodes)), tags)
        graph.categories = graph.derivation.categories()
    return graph
