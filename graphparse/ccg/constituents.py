r"""Derivations as trees whose steps are named, for the tools and pictures that take them.

`constituents` gives a derivation as it is. `strict` gives it as the tools that build meanings need it:
as one tree, in which every step is exactly one rule. Nothing here recurses, so any depth will do.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

from graphparse.ccg.category import (
    BACKWARD,
    Category,
    Functor,
    bare,
    functor,
    is_punctuation,
    parse_leniently,
    with_conj,
)
from graphparse.ccg.combinators import LEFT, RIGHT
from graphparse.ccg.derivation import Derivation, Node
from graphparse.ccg.rules import ABSORPTIONS, APPLICATIONS, CHANGING_ABSORPTIONS, SLASHES, Rule, Use, identify


@dataclass(eq=False, repr=False, slots=True)
class Constituent:
    """A node that covers ``words[start:end]``. `head` is the side of its head, as AUTO files flag it."""

    category: Category
    use: Use
    start: int
    end: int
    children: list["Constituent"] = field(default_factory=list)
    head: int = LEFT

    def walk(self) -> Iterator[tuple["Constituent", int, bool]]:
        """Each node with its depth, once on the way down (True) and once on the way up (False).

        A caller may replace a node's children on the way down.
        """
        pending = [(self, 0, True)]
        while pending:
            yield (visit := pending.pop())
            node, depth, descending = visit
            if descending:
                pending.append((node, depth, False))
                pending += [(child, depth + 1, True) for child in reversed(node.children)]

    def top_down(self) -> Iterator["Constituent"]:
        return (node for node, _, descending in self.walk() if descending)

    def bottom_up(self) -> Iterator["Constituent"]:
        return (node for node, _, descending in self.walk() if not descending)


def constituents(derivation: Derivation) -> list[Constituent]:
    """The root of each fragment."""

    def rule(node: Node, children: list[Constituent]) -> Constituent:
        category = parse_leniently(node.category)
        return _parent(
            category, identify(category, *(child.category for child in children)), children, node.head
        )

    return derivation.fold(
        lambda node, word: Constituent(parse_leniently(node.category), Use(Rule.LEXICAL), word, word + 1),
        rule,
    )


def joined(derivation: Derivation) -> Derivation:
    """One tree. The longest fragment is its head, and each other one changes its type to modify that."""
    if derivation.fragments() <= 1:
        return derivation
    nodes = _join(constituents(derivation)).bottom_up()
    return Derivation(tuple(Node(node.category.text, len(node.children), node.head) for node in nodes))


def strict(derivation: Derivation) -> Constituent:
    r"""The derivation with nothing left to a treebank's conventions.

    Fragments are `joined`. Half a coordination is ``X\X`` and not ``X[conj]``. Marks of punctuation are
    absorbed one by one. Any other change of type is a unary step of its own. Where no rule explains a step,
    one child becomes a modifier of the other.
    """
    root = _join(constituents(derivation))
    done: list[Constituent] = []
    for node in root.bottom_up():
        if node.children:
            done[-len(node.children) :] = [_restate(node, done[-len(node.children) :])]
        else:
            done.append(Constituent(_spelt_out(node.category), node.use, node.start, node.end))
    return done[0]


def changed(node: Constituent, category: Category) -> Constituent:
    """The node under a change of type."""
    return _parent(category, Use(Rule.TYPE_CHANGE), [node])


def _parent(category: Category, use: Use, children: list[Constituent], head: int = LEFT) -> Constituent:
    return Constituent(category, use, children[0].start, children[-1].end, children, head)


def _join(fragments: list[Constituent]) -> Constituent:
    def weight(index: int) -> tuple[bool, bool, int]:
        fragment = fragments[index]
        return (
            not is_punctuation(fragment.category),
            not fragment.category.conj,
            fragment.end - fragment.start,
        )

    main = max(range(len(fragments)), key=weight)
    tree = fragments[main]
    if tree.category.conj and len(fragments) > 1:
        tree = changed(tree, with_conj(tree.category, False))
    for fragment in fragments[main + 1 :]:
        tree = _attach(tree, LEFT, fragment)
    for fragment in reversed(fragments[:main]):
        tree = _attach(tree, RIGHT, fragment)
    return tree


def _attach(host: Constituent, side: int, other: Constituent) -> Constituent:
    """Hang `other` on the `host` that stands on this `side` of it, as punctuation or as a modifier."""
    use = Use(ABSORPTIONS[side], side)
    if not is_punctuation(other.category):
        use = Use(APPLICATIONS[1 - side], 1 - side)
        other = _fitted(other, functor(bare(host.category), SLASHES[1 - side], bare(host.category)))
    return _parent(host.category, use, [host, other] if side == LEFT else [other, host], side)


def _restate(node: Constituent, children: list[Constituent]) -> Constituent:
    """The strict form of a step, given those of its children."""
    category, (rule, side, _, before_change) = _spelt_out(node.category), node.use
    if len(children) == 1:
        return _parent(category, node.use, children)
    primary, secondary = children[side], children[1 - side]
    if rule is Rule.UNKNOWN:
        return _fitted(_attach(primary, side, secondary), category)
    if rule in ABSORPTIONS or rule in CHANGING_ABSORPTIONS:
        return _absorb(primary, side, secondary, category)

    if rule is Rule.CONJUNCTION:
        given = functor(primary.category, BACKWARD, primary.category)
    elif rule is Rule.COORDINATION:
        assert isinstance(primary.category, Functor)
        given = primary.category.result
        children = [_fitted(secondary, given), primary]
    else:
        given = with_conj(before_change or node.category, False)
        plain = (with_conj(child.category, False) for child in node.children)
        children = list(map(_fitted, children, plain))
    given = category if bare(given) is bare(category) else given
    return _fitted(_parent(given, node.use._replace(before_change=None), children, node.head), category)


def _absorb(host: Constituent, side: int, marks: Constituent, category: Category) -> Constituent:
    leaves = [node for node in marks.bottom_up() if not node.children]
    for leaf in leaves if side == LEFT else reversed(leaves):
        host = _attach(host, side, leaf)
    if bare(host.category) is bare(category) or host.use.rule not in ABSORPTIONS:
        return _fitted(host, category)
    return _parent(category, Use(CHANGING_ABSORPTIONS[side], side), host.children, side)


def _fitted(node: Constituent, category: Category) -> Constituent:
    fits = bare(node.category) is bare(category) and node.category.conj == category.conj
    return node if fits else changed(node, category)


def _spelt_out(category: Category) -> Category:
    return functor(category, BACKWARD, category) if category.conj else category
