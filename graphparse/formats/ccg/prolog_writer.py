r"""Writing derivations as the Prolog terms that Boxer and LangPro read::

    ccg(1,
     ba(s:dcl,
      t(np, 'We', 'we', 'PRP', 'O', 'O'),
      t(s:dcl\np, 'won', 'win', 'VBD', 'O', 'O'))).

There are no ``id`` facts: once a file has one, Boxer skips each sentence that has none.
"""

import re
from collections.abc import Callable
from functools import lru_cache

from graphparse.ccg.category import (
    CACHE_SIZE,
    Atom,
    Category,
    Functor,
    atoms,
    bare,
    functor,
    is_type_raised,
    map_features,
)
from graphparse.ccg.coindexation import spine
from graphparse.ccg.constituents import Constituent, changed
from graphparse.ccg.rules import ABSORPTIONS, CHANGING_ABSORPTIONS, RAISINGS, SUBSTITUTIONS, Rule
from graphparse.formats.ccg.analyses import MAX_INDENT, analyses, tokens
from graphparse.formats.ccg.prolog_terms import ESCAPES
from graphparse.graph import Graph

DIRECTIVES = """\
:- op(601, xfx, (/)).
:- op(601, xfx, (\\)).
:- multifile ccg/2, id/2.
:- discontiguous ccg/2, id/2.

"""
FRAME = DIRECTIVES, ""

_PUNCTUATION = {",": "comma", ".": "period", ";": "semi", ":": "colon"}
_QUOTING = str.maketrans(ESCAPES)
_NO_FEATURE = (None, "X")


def render(graph: Graph, number: int) -> str:
    """A fact for each of the n best, all with the sentence's number."""
    words = tokens(graph)

    def opening(node: Constituent) -> str:
        rule, fields = node.use.rule, [_spell(node.category)]
        if not node.children:
            fields += map(quoted, words[node.start])
        elif rule in (Rule.TYPE_CHANGE, Rule.CONJUNCTION):
            fields.append(_spell(node.children[-1].category))
        elif node.use.degree > 1:
            fields.append(str(node.use.degree))
        return f"{rule.prolog}({', '.join(fields)}"

    return "".join(fact(number, _with_agreement(each.tree()), opening) for each in analyses(graph))


def fact(number: int, root: Constituent, opening: Callable[[Constituent], str]) -> str:
    """A ``ccg`` fact with a line for each node. `opening` gives a node's term up to its children."""
    pieces = [f"ccg({number}"]
    for node, depth, descending in root.walk():
        pieces.append(f",\n{' ' * min(depth + 1, MAX_INDENT)}{opening(node)}" if descending else ")")
    return "".join(pieces) + ").\n\n"


def quoted(text: str) -> str:
    return f"'{text.translate(_QUOTING)}'"


def name(text: str) -> str:
    """An atom, in quotes only if it needs them."""
    return text if re.fullmatch(r"[a-z]\w*", text, re.ASCII) else quoted(text)


@lru_cache(CACHE_SIZE)
def _spell(category: Category) -> str:
    if isinstance(category, Functor):
        parts = (category.result, category.argument)
        return category.slash.join(f"({_spell(part)})" if part.arity else _spell(part) for part in parts)
    assert isinstance(category, Atom)
    base = name(_PUNCTUATION.get(category.name, category.name.lower()))
    return base if category.feature in _NO_FEATURE else f"{base}:{name(str(category.feature))}"


def _with_agreement(root: Constituent) -> Constituent:
    r"""Give modifiers and raised categories the clause features of what they combine with, as C&C does.

    Boxer checks each step by unification, and reads a plain ``s\np`` as ``s:dcl\np``. Where two features
    clash, as they may in a treebank, a change of type stands between them.
    """
    for node in root.top_down():
        for side, wanted in enumerate(_wanted(node)):
            child = node.children[side]
            filled = _filled(child.category, wanted)
            if _clause_features(filled) == _clause_features(wanted):
                child.category = filled
            else:
                node.children[side] = changed(child, wanted)
    return root


def _wanted(node: Constituent) -> list[Category]:
    """The category that a node needs of each child."""
    (rule, side, degree, _), result = node.use, node.category
    given = [child.category for child in node.children]
    if rule in (Rule.LEXICAL, Rule.TYPE_CHANGE, *CHANGING_ABSORPTIONS, *SUBSTITUTIONS):
        return given
    if rule in ABSORPTIONS:
        given[side] = result
    elif rule is Rule.CONJUNCTION or rule in RAISINGS:
        assert isinstance(result, Functor)
        given[-1] = result.argument if rule is Rule.CONJUNCTION else next(spine(result.argument)).argument
    else:
        given[side], given[1 - side] = _composed(result, degree, given[side], given[1 - side])
    return given


def _composed(
    result: Category, degree: int, primary: Category, secondary: Category
) -> tuple[Category, Category]:
    """The functor and the other child of an application or a composition."""
    assert isinstance(primary, Functor)
    passed = list(spine(result))[:degree]
    if degree:
        result, secondary = passed[-1].result, list(spine(secondary))[degree - 1].result
    middle = _filled(primary.argument, secondary)
    if primary.result is primary.argument:
        middle = _filled(middle, result)
    elif is_type_raised(primary) and isinstance(middle, Functor):
        middle = functor(_filled(middle.result, result), middle.slash, middle.argument)
    secondary = middle
    for level in reversed(passed):
        secondary = functor(secondary, level.slash, level.argument)
    return functor(result, primary.slash, middle), secondary


@lru_cache(CACHE_SIZE)
def _filled(category: Category, source: Category) -> Category:
    """The category, with the feature of `source` on each S that has none."""
    assert bare(category) is bare(source)
    offered = iter(atoms(source))

    def feature(part: Atom) -> str | None:
        other = next(offered).feature
        return other if part.name == "S" and part.feature in _NO_FEATURE else part.feature

    return map_features(category, feature)


def _clause_features(category: Category) -> list[str | None]:
    return [None if part.feature == "X" else part.feature for part in atoms(category) if part.name == "S"]
