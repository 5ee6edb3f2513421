"""The way of a sentence: our words and tags, then CCG's heads, then categories, then arcs."""

from typing import Any

from graphparse.ccg.dependencies import derive, tops
from graphparse.ccg.derivation import Derivation
from graphparse.errors import InputError
from graphparse.from_trees import (
    asides,
    clauses,
    crossings,
    gaps,
    heads,
    nouns,
    particles,
    penn,
    quotations,
    relatives,
    remnants,
    sharing,
)
from graphparse.from_trees.derivation import derivation_of
from graphparse.from_trees.tags import penn_tag
from graphparse.from_trees.tokens import locate, retokenise
from graphparse.from_trees.tree import UnconvertibleError, Word, new_root
from graphparse.graph import Graph
from graphparse.settings import MAX_WORDS
from graphparse.text.tokeniser import tokenise
from graphparse.text.universal import RELATIONS

_LABELS = RELATIONS | {"root", "_"}


def convert(graph: Graph) -> Graph:
    r"""Turn a treebank's tree into a CCG derivation and its arcs.

    Args:
        graph: A sentence read from CoNLL-U or from Penn brackets.

    Returns:
        A new graph, with words as our tokeniser cuts them. Where the rules give no derivation, it has no
        categories or arcs, and `failure` says why.

    Raises:
        InputError: The sentence has no well-formed tree.

    Example:
        >>> import io
        >>> (tree,) = graphparse.read(io.StringIO("(S (NP (NNS Owls)) (VP (VBP hoot)))"), "penn")
        >>> convert(tree).categories
        ['N', 'S[dcl]\\NP']
    """
    if (brackets := _brackets(graph)) is None:
        root, words = _read_tree(graph)
        spaces = _spaces(graph)
    else:
        try:
            root, words, spaces = penn.read_tree(brackets)
        except UnconvertibleError as error:
            return _failed(Graph(graph.words, graph.tags, id=graph.id), str(error))
    text = locate(words, graph.text, spaces)
    tokens, spans = tokenise(text)
    result = Graph(tokens, id=graph.id, text=text, spans=spans)
    if max(len(words), len(tokens)) > MAX_WORDS:
        return _failed(result, f"it has over {MAX_WORDS} words")
    foreign = [word.relation for word in words if word.relation not in _LABELS]
    for word, tag in [(word, penn_tag(word)) for word in words if word.relation != "punct"]:
        word.tag = tag
    words = retokenise(words, text, spans)
    result.words, result.spans = [word.text for word in words], [word.span for word in words]
    if any(word.lemma != "_" for word in words):
        result.extra["tokens"] = [{"lemma": word.lemma} if word.lemma != "_" else {} for word in words]
    try:
        if foreign:
            raise UnconvertibleError(f"{foreign[0][:20]!r} is no relation of UD version 2")
        result.derivation = _derivation(root, words)
    except UnconvertibleError as error:
        _failed(result, str(error))
    else:
        result.categories = result.derivation.categories()
        result.arcs, result.tops = derive(result), tops(result)
    result.tags = [word.tag for word in words]
    return result


def failure(graph: Graph) -> str | None:
    """Say why `convert` gave a graph no derivation.

    Args:
        graph: A result of `convert`.

    Returns:
        One of a few fixed reasons, or None for a graph that did not fail.
    """
    annotation = graph.extra.get("annotation")
    reason = annotation.get("reason") if isinstance(annotation, dict) else None
    return reason if isinstance(reason, str) else None


def _failed(graph: Graph, reason: str) -> Graph:
    """Marked as a parser's failure is, which the formats can write and a new parse does not inherit."""
    graph.extra["annotation"] = {"failed": True, "reason": reason}
    return graph


def _derivation(root: Word, words: list[Word]) -> Derivation:
    try:
        nouns.rewrite(root)
        remnants.rewrite(root, words)
        for stage in (particles, clauses, gaps, relatives, quotations, sharing, crossings, heads):
            stage.rewrite(root)
        sharing.lift(root)
        asides.rewrite(root, words)
        return derivation_of(root.children[0], words)
    except (InputError, RecursionError) as error:  # past the limit on a category's size, or on the stack's
        raise UnconvertibleError("its phrases are nested too deeply") from error


def _brackets(graph: Graph) -> str | None:
    """The tree that the reader of Penn trees put aside."""
    annotation = graph.extra.get("annotation")
    kept = annotation.get("penn") if isinstance(annotation, dict) else None
    tree = kept.get("tree") if isinstance(kept, dict) else None
    return tree if isinstance(tree, str) else None


def _column(holder: Any, name: str, size: int) -> list[str]:
    """A column that the CoNLL-U reader put aside, or blanks."""
    columns = holder.get("conllu") if isinstance(holder, dict) else None
    values = columns.get(name) if isinstance(columns, dict) else None
    whole = isinstance(values, list | tuple) and len(values) == size
    return [str(value) for value in values] if whole and values else ["_"] * size


def _spaces(graph: Graph) -> list[bool]:
    return ["SpaceAfter=No" not in misc for misc in _column(graph.extra, "misc", len(graph.words))]


def _read_tree(graph: Graph) -> tuple[Word, list[Word]]:
    size = len(graph.words)
    labels = _column(graph.extra.get("annotation"), "relations", size)
    if graph.tree is None or set(labels) <= {"_"}:
        raise InputError(
            "the sentence has no tree to convert: HEAD and DEPREL must come from a treebank or tree parser"
        )
    if (roots := graph.tree.count(-1)) != 1:
        raise InputError(f"the tree has {roots or 'no'} root{'s' * (roots > 1)}")
    if graph.tags is None:
        raise InputError("the sentence has no tags: UPOS or XPOS must be filled in")
    columns = [_column(graph.extra, name, size) for name in ("lemmas", "upos", "feats")]
    rows = zip(graph.words, graph.tags, labels, *columns, strict=True)
    words = [Word(position, *row) for position, row in enumerate(rows)]
    root = new_root()
    for word, head in zip(words, graph.tree, strict=True):
        word.head = words[head] if head >= 0 else root
        word.head.children.append(word)
    if len(root.subtree()) <= size:
        raise InputError("the tree has a cycle")
    root.children[0].label = "root"
    for arc in graph.arcs:
        words[arc.argument].governors.append((words[arc.predicate], arc.label or ""))
    return root, words
