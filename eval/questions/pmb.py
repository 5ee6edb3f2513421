r"""The Parallel Meaning Bank's questions and orders, rebuilt in the conventions of the GMB.

Each word gets the GMB's category, and the PMB's brackets are then joined afresh by the combinators. Only
a noun's complements and postmodifiers move: they wait for the noun phrase and modify that, as ``NP\NP``.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from eval.questions.phrases import Phrase, Underivable, chain, change, join, leaf, to_graph
from graphparse.ccg.category import atoms, parse
from graphparse.ccg.derivation import Node
from graphparse.graph import Graph
from graphparse.text import tokenise

_ROOTS = {"?": ("S[q]", "S[wq]"), ".": (r"S[b]\NP",), "!": (r"S[b]\NP",)}
_CATEGORY_CHANGES = {
    r"N\[num\]": "N",
    r"NP/\(N/PP\)": "NP[nb]/N",
    r"\(N/PP\)|^N/PP$": "N",
    r"\((\([^()]*\))/PR\)": r"\1",
    r"^\((.*)\)/PR$": r"\1",
    r"^PR$": r"(S\\NP)\\(S\\NP)",
    r"^\(S\[dcl\]/\(S\[b\]\\NP\)\)/NP$": r"((S[b]\\NP)/(S[b]\\NP))/NP",  # let's
}
_BE = r"NP|PP|S\[(adj|ng|pss)\]\\NP"
# The tag of each auxiliary, and a pattern for what it may take after its subject.
_AUXILIARIES = {
    word: (tag, complement)
    for words, tag, complement in [
        ("am are ai", "VBP", _BE),
        ("is 's", "VBZ", _BE),
        ("was were", "VBD", _BE),
        ("do", "VBP", r"S\[b\]\\NP"),
        ("does", "VBZ", r"S\[b\]\\NP"),
        ("did", "VBD", r"S\[b\]\\NP"),
        ("have", "VBP", r"S\[pt\]\\NP"),
        ("has", "VBZ", r"S\[pt\]\\NP"),
        ("can ca could may might must shall should will wo would", "MD", r"S\[b\]\\NP"),
    ]
    for word in words.split()
}
_VERB_TAGS = {"b": "VB", "ng": "VBG", "pt": "VBN", "pss": "VBN"}
_WORD_TAGS = {"whose": "WP$", "much": "JJ"}
_PRONOUN_TAGS = {"that": "DT", "there": "EX"}


class Unmappable(ValueError):
    """The sentence has no faithful counterpart. The message is the reason under which it is counted."""


class _Part(NamedTuple):
    """A phrase, and the postmodifiers that wait for it to become a noun phrase."""

    phrase: Phrase
    waiting: tuple[Phrase, ...] = ()


def is_question_or_order(graph: Graph) -> bool:
    """The PMB's other sentences may have a non-commercial licence."""
    assert graph.derivation is not None
    root = graph.derivation.nodes[-1].category
    return "?" in graph.words[-2:] or root == r"S[b]\NP" or graph.words[:2] == ["Let", "'s"]


class Converter:
    """Maps sentences onto the categories of `treebank` and `categories`, counting those that it drops."""

    def __init__(self, treebank: Iterable[Graph], categories: set[str]):
        self.categories = set(categories)
        self.dropped: Counter[str] = Counter()
        self.tags: dict[str, Counter[str]] = defaultdict(Counter)
        for graph in treebank:
            self.categories.update(graph.categories or ())
            for word, tag in zip(graph.words, graph.tags or (), strict=True):
                self.tags[word][tag] += 1

    def convert(self, graphs: Iterable[Graph]) -> list[Graph]:
        converted = []
        for graph in filter(is_question_or_order, graphs):
            try:
                converted.append(to_graph(self._sentence(graph), graph.id))
            except Unmappable as reason:
                self.dropped[str(reason)] += 1
            except Underivable:
                self.dropped["a step that no combinator allows"] += 1
        return converted

    def _sentence(self, graph: Graph) -> Phrase:
        assert graph.derivation is not None
        words, tags = graph.words, graph.tags or []
        if {"LQU", "RQU"} & set(tags):
            raise Unmappable("quotation marks")
        if words[-1] not in _ROOTS:
            raise Unmappable("no final stop")

        # The PMB attaches the stop anywhere, and the GMB at the top.
        def word(node: Node, index: int) -> _Part | None:
            if index == len(words) - 1:
                return None
            return _Part(self._word(words[index], tags[index], node.category, first=index == 0))

        def rule(node: Node, children: list[_Part | None]) -> _Part | None:
            parts = [child for child in children if child]
            if len(parts) < len(children):
                return parts[0] if parts else None
            return _binary(*parts) if node.children == 2 else _unary(parts[0], node.category)

        [whole] = graph.derivation.fold(word, rule)
        if whole is None or whole.phrase.category.text not in _ROOTS[words[-1]]:
            raise Unmappable("not derived as a question or an order")
        phrase = join(_settle(whole), leaf(words[-1], ".", "."))
        if not {node.category for node in phrase.nodes if not node.children} <= self.categories:
            raise Unmappable("a category that neither the GMB nor the grammar has")
        return phrase

    def _word(self, word: str, tag: str, category: str, first: bool) -> Phrase:
        if category == "PR" and tag != "RP":
            raise Unmappable("a preposition treated as a particle")
        if word == "," != category:
            raise Unmappable("a comma that takes arguments, as in a tag question")
        for pattern, replacement in _CATEGORY_CHANGES.items():
            category = re.sub(pattern, replacement, category)
        if "~" in word:
            return self._compound(word.split("~"), tag, category)
        if word == "-" or ("'" not in word and tokenise(f"{word} x")[0][0] != word):
            raise Unmappable("other tokenisation")
        tag = _retag(word, tag, category, first)
        if category == "NP" and tag.startswith("NN"):
            return change(leaf(word, tag, "N"), "NP")
        return leaf(word, tag, category)

    def _compound(self, words: list[str], tag: str, category: str) -> Phrase:
        tags = ["NNP" if word[0].isupper() else self._usual_tag(word) for word in words]
        plain = all(re.fullmatch(r"[\w.]+", word) for word in words)
        if (
            category not in ("N", "N/N")
            or not plain
            or not all(tag[:2] in ("NN", "JJ", "VB") for tag in tags)
        ):
            raise Unmappable("a multiword token that is not a plain compound")
        tags = ["NN" if tag.startswith("VB") else tag for tag in tags]
        if tags[-1] != "NNP":
            tags[-1] = "NNS" if tag == "NNS" else "NN"
        categories = ["N/N"] * (len(words) - 1) + [category]
        return chain(*map(leaf, words, tags, categories))

    def _usual_tag(self, word: str) -> str:
        return self.tags[word].most_common(1)[0][0] if word in self.tags else "NN"


def _retag(word: str, tag: str, category: str, first: bool) -> str:
    """The PMB's categories are checked and its tags are not, so the category decides where they differ."""
    lower, parts = word.lower(), atoms(parse(category))
    feature = parts[0].feature if parts[0].name == "S" else None
    if feature == "q":
        tag, complement = _AUXILIARIES.get(lower, ("", ""))
        if not tag or not re.fullmatch(rf"\(S\[q\]/\(?({complement})\)?\)/NP", category):
            raise Unmappable("an inversion that the grammar does not have")
        return tag
    if feature in _VERB_TAGS:
        return _VERB_TAGS[feature]
    if feature == "dcl" and tag not in ("MD", "VBD", "VBP", "VBZ"):
        return "VBZ" if lower.endswith("s") else "VBD"
    if feature == "adj" and tag[:2] in ("NN", "VB"):
        return "VBN" if tag in ("VBD", "VBN") else "JJ"
    if lower == "what" and category.endswith("/N"):
        return "WDT"
    if lower in _WORD_TAGS or (category == "NP" and lower in _PRONOUN_TAGS):
        return (_WORD_TAGS | _PRONOUN_TAGS)[lower]
    if category == "N" and tag[:2] not in ("NN", "CD"):
        return "NNP" if word[0].isupper() and not first else "NNS" if lower.endswith("s") else "NN"
    return tag


def _unary(part: _Part, category: str) -> _Part:
    if part.phrase.category.text == category:
        return part
    return _Part(_settle(part._replace(phrase=change(part.phrase, category))))


def _binary(left: _Part, right: _Part) -> _Part:
    if left.phrase.category.text == "N" and right.phrase.category.text in ("PP", r"N\N"):
        return _Part(left.phrase, (*left.waiting, _settle(right)))
    joined = _Part(join(_settle(left), right.phrase), right.waiting)
    return joined if joined.phrase.category.text == "N" else _Part(_settle(joined))


def _settle(part: _Part) -> Phrase:
    """Attach the postmodifiers, each of which must be a preposition and its object."""
    phrase = part.phrase
    for modifier in part.waiting:
        preposition, *rest = modifier.nodes
        if phrase.category.text not in ("NP", "NP[nb]") or preposition.category not in ("PP/NP", r"(N\N)/NP"):
            raise Unmappable("a noun's modifier that cannot move to its noun phrase")
        nodes = (Node(r"(NP\NP)/NP"), *rest[:-1], Node(r"NP\NP", 2))
        phrase = join(phrase, modifier._replace(category=parse(r"NP\NP"), nodes=nodes))
    return phrase
