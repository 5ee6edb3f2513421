r"""Writing the Parallel Meaning Bank's derivations, which are Prolog terms::

    ccg(1,
     ba(s:dcl,
      t(np, 'We', [lemma:'we', pos:'PRP']),
      t(s:dcl\np, 'won', [lemma:'win', pos:'VBD']))).

A fact ``id('name', [1]).`` before a derivation names it.
"""

import re
from typing import Any

from graphparse.ccg import category as categories
from graphparse.ccg.category import Category, Functor
from graphparse.ccg.combinators import LEFT, Kind, explain
from graphparse.ccg.derivation import Node
from graphparse.errors import InputError
from graphparse.formats.attributes import TOKENS
from graphparse.formats.prolog_terms import ESCAPES
from graphparse.graph import Graph

_HEADER = """\
:- op(601, xfx, (/)).
:- op(601, xfx, (\\)).
:- multifile ccg/2, id/2.
:- discontiguous ccg/2, id/2.

"""
_MAX_INDENT = 60


def render(graph: Graph, number: int) -> str:
    """A derivation as a ``ccg`` fact. Its categories keep CCGbank's features, and head flags are lost."""
    if graph.derivation is None or graph.derivation.fragments() != 1:
        raise InputError("the pmb format needs a derivation that spans the sentence")
    tokens = graph.extra.get(TOKENS)
    if not (isinstance(tokens, list) and [type(token) for token in tokens] == [dict] * len(graph.words)):
        tokens = [{}] * len(graph.words)

    # A term is its opening text and its children, so that no text is copied at every level.
    def leaf(node: Node, word: int) -> tuple[Category, str, list[Any]]:
        category = categories.parse(node.category)
        attributes = tokens[word] | ({"pos": graph.tags[word]} if graph.tags else {})
        listed = ", ".join(f"{_key(key)}:{_value(value)}" for key, value in attributes.items())
        return category, f"t({_spell(category)}, {_value(graph.words[word])}, [{listed}])", []

    def rule(node: Node, children: list[Any]) -> tuple[Category, str, list[Any]]:
        category = categories.parse(node.category)
        if len(children) == 1:
            return category, f"lx({_spell(category)}, {_spell(children[0][0])},", children
        return (
            category,
            f"{_rule_name(children[0][0], children[1][0], category)}({_spell(category)},",
            children,
        )

    lines = [f"id({_value(graph.id)}, [{number}])."] if graph.id else []
    lines.append(f"ccg({number},")
    pending = [(graph.derivation.fold(leaf, rule)[0], 1, 1, ".")]
    while pending:
        (_, text, children), depth, closing, end = pending.pop()
        lines.append(" " * min(depth, _MAX_INDENT) + text + ("" if children else ")" * closing + end))
        pending += [(child, depth + 1, closing + 1, end) for child in children[-1:]]
        pending += [(child, depth + 1, 0, ",") for child in children[:-1]]
    return _HEADER * (number == 1) + "\n".join(lines) + "\n\n"


def _rule_name(left: Category, right: Category, result: Category) -> str:
    kind, side, _, degree = explain(left, right, result)
    if kind is Kind.CONJUNCTION:
        return "conj"
    if kind is Kind.COORDINATION:
        return "ba"
    if kind is Kind.ABSORPTION:
        return "rp" if side == LEFT else "lp"
    direction, secondary, slash = ("f", right, "/") if side == LEFT else ("b", left, "\\")
    if kind is Kind.APPLICATION:
        return direction + "a"
    crossed = isinstance(secondary, Functor) and secondary.slash != slash
    return "g" * (degree > 1) + direction + "x" * crossed + ("s" if kind is Kind.SUBSTITUTION else "c")


def _spell(category: Category) -> str:
    if category.conj:
        category = categories.functor(category, categories.BACKWARD, category)
    return category.text.lower().replace("[x]", ":X").replace("[", ":").replace("]", "")


def _key(key: str) -> str:
    return key if re.fullmatch(r"[a-z]\w*", key) else _value(key)


def _value(value: object) -> str:
    if isinstance(value, list):
        return f"[{','.join(_value(str(item) if isinstance(item, list) else item) for item in value)}]"
    if type(value) is int:
        return str(value)
    return f"'{str(value).translate(str.maketrans(ESCAPES))}'"
