r"""Bracketed trees in the manner of the Penn Treebank, one a line, as `nltk.Tree.fromstring` reads them::

(ROOT (S[dcl] (NP We) (S[dcl]\NP ({S[dcl]\NP}/NP won) (NP it))))
"""

import re

from graphparse.ccg.constituents import constituents
from graphparse.formats.ccg.analyses import derivation_of
from graphparse.graph import Graph

_IN_CATEGORY = str.maketrans("()", "{}")
_IN_WORD = str.maketrans({"(": "-LRB-", ")": "-RRB-"})


def render(graph: Graph, number: int) -> str:
    """Fragments stand side by side under the root."""
    pieces = []
    for root in constituents(derivation_of(graph)) if graph.words else ():
        for node, _, descending in root.walk():
            if descending:
                pieces.append(f" ({node.category.text.translate(_IN_CATEGORY)}")
            else:
                pieces.append(")" if node.children else f" {_word(graph.words[node.start])})")
    return f"(ROOT{''.join(pieces)})\n"


def _word(word: str) -> str:
    """NLTK splits at a no-break space too, and takes a backslash before a bracket for an escape."""
    return re.sub(r"\s", "_", word).translate(_IN_WORD) + " " * word.endswith("\\")
