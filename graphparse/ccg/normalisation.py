r"""Rewriting the meaning banks' derivations in CCGbank's conventions.

The Groningen and Parallel Meaning Banks put features on modifiers (``S[dcl]\S[dcl]``), may treat
punctuation as a modifier, write half a coordination as ``X\X``, and have no head flags.

Here those become ``S\S``, the categories of punctuation, and ``X[conj]``. A determiner ``NP/N`` becomes
``NP[nb]/N``, and the GMB's noun classes, such as ``N[nam]``, become ``N``. The functor is the head, unless it
is a modifier or a determiner. The PMB's own analyses stay, such as ``N/PP`` for relational nouns, ``PR`` for
particles, and ``New~York`` as one word.
"""

from collections.abc import Sequence

from graphparse.ccg import category as categories
from graphparse.ccg.category import FORWARD, PUNCTUATION, Category, Functor, atoms, bare, functor, parse
from graphparse.ccg.combinators import LEFT, RIGHT, Kind, combine, explain
from graphparse.ccg.derivation import Derivation, Node
from graphparse.ccg.rules import is_half_coordination

CONJUNCTION = "conj"
"""The label for a node that joins a conjunction to its conjunct. `normalise` works out its category."""

_FINITE = ("VBD", "VBP", "VBZ")


def normalise(derivation: Derivation, tags: Sequence[str] | None) -> Derivation:
    """The same tree with CCGbank's categories and head flags. Tags tell verbs from modifiers."""
    nodes: list[Node] = []

    def leaf(node: Node, word: int) -> Category:
        category = _lexical(parse(node.category), tags[word] if tags else "")
        nodes.append(Node(category.text))
        return category

    def rule(node: Node, children: list[Category]) -> Category:
        given = parse(node.category)
        category, head = (
            (_unary(given), 0) if node.children == 1 else _binary(children[0], children[1], given)
        )
        nodes.append(Node(category.text, node.children, head))
        return category

    derivation.fold(leaf, rule)
    return Derivation(tuple(nodes))


def mark_conjuncts(derivation: Derivation) -> Derivation:
    r"""Only write ``X[conj]`` for each half of a coordination that EasyCCG or depccg wrote as ``X\X``."""
    nodes: list[Node] = []

    def mark(node: Node, children: list[tuple[Category, Category]]) -> tuple[Category, Category]:
        """The category as it was written, and as it is now."""
        now = written = categories.parse_leniently(node.category)
        if len(children) == 2:
            (left, _), (right, _) = children
            if is_half_coordination(written, left, right):
                now, node = categories.with_conj(right), node._replace(head=RIGHT)
            elif categories.is_punctuation(left) or categories.is_punctuation(right):
                now = next((new for old, new in children if old is written), written)
        nodes.append(node if now is written else node._replace(category=now.text))
        return written, now

    derivation.fold(lambda node, _: mark(node, []), mark)
    return Derivation(tuple(nodes))


def _lexical(category: Category, tag: str) -> Category:
    if tag in PUNCTUATION and isinstance(category, Functor) and category.result is category.argument:
        return parse(tag)
    if tag in (",", ";") and category.text == "conj":
        return parse(tag)
    return _generalise(category, tag)


def _generalise(category: Category, tag: str | None = None) -> Category:
    """Take the features off modifiers. `tag` is given for the levels that are a word's own."""
    if not isinstance(category, Functor):
        return category
    if category.result is category.argument:
        adjectival = atoms(category)[0].feature in ("adj", "asup")
        return category if adjectival or _is_verb(category, tag or "") else _without_clause_features(category)
    if category.text == "NP/N" and tag is not None:
        return parse("NP[nb]/N")
    return functor(_generalise(category.result, tag), category.slash, _generalise(category.argument))


def _is_verb(category: Functor, tag: str) -> bool:
    """Verbs of saying and verbs such as "help" return the category that they take, yet modify nothing."""
    taken = category.argument
    if isinstance(taken, Functor):
        return tag.startswith("VB") and category.slash == FORWARD and taken.argument.text == "NP"
    return tag in _FINITE and taken.text == "S[dcl]"


def _without_clause_features(category: Category) -> Category:
    return categories.map_features(category, lambda atom: None if atom.name == "S" else atom.feature)


def _unary(given: Category) -> Category:
    return _without_clause_features(given) if categories.is_type_raised(given) else _generalise(given)


def _binary(left: Category, right: Category, given: Category) -> tuple[Category, int]:
    """The result and the side of the head."""
    if given.text == CONJUNCTION and right.text != CONJUNCTION:
        return categories.with_conj(right), RIGHT
    if categories.is_punctuation(left) and categories.is_punctuation(right):
        return left, LEFT
    kind, side, result, degree = explain(left, right, given)
    primary, secondary = (left, right) if side == LEFT else (right, left)
    if kind is Kind.COORDINATION or (kind is Kind.ABSORPTION and primary.conj):
        return primary, side
    if bare(result) is not bare(given):
        return _generalise(given), side
    if kind is Kind.ABSORPTION or not isinstance(primary, Functor):
        return primary, side
    if categories.is_modifier(primary):
        return secondary, 1 - side
    if kind is Kind.APPLICATION:
        determiner = bare(result).text == "NP" and atoms(primary.argument)[0].name == "N"
        return (bare(result), 1 - side) if determiner else (primary.result, side)
    same_rule = (
        found
        for found in combine(left, right)
        if (found.kind, found.primary, found.degree) == (kind, side, degree)
    )
    return next((found.result for found in same_rule), _generalise(given)), side
