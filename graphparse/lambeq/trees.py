"""Derivations as lambeq's trees, restated where it would have no diagram for a step."""

from lambeq import CCGRule, CCGTree, CCGType

from graphparse.ccg.category import Category, Functor, functor, is_punctuation, parse
from graphparse.ccg.combinators import LEFT
from graphparse.ccg.constituents import Constituent, changed, strict
from graphparse.ccg.rules import ABSORPTIONS, APPLICATIONS, CHANGING_ABSORPTIONS, RAISINGS, SLASHES, Rule, Use
from graphparse.formats.ccg.analyses import derivation_of
from graphparse.graph import Graph

_ATOMS = {
    "N": CCGType.NOUN,
    "NP": CCGType.NOUN_PHRASE,
    "S": CCGType.SENTENCE,
    "PP": CCGType.PREPOSITIONAL_PHRASE,
    "conj": CCGType.CONJUNCTION,
}


def to_tree(graph: Graph) -> CCGTree:
    """Convert a derivation for lambeq. Fragments are joined.

    Args:
        graph: A graph with a derivation, from a parser or a treebank.

    Returns:
        The tree, whose `metadata["original"]` is the graph.

    Raises:
        InputError: The graph has no derivation.
    """
    root = strict(derivation_of(graph))
    _wire_punctuation(root)
    _make_drawable(root)
    done: list[CCGTree] = []
    for node in root.bottom_up():
        children = [done.pop() for _ in node.children][::-1]
        text = None if children else graph.words[node.start]
        done.append(
            CCGTree(text, rule=node.use.rule.lambeq, biclosed_type=_type(node.category), children=children)
        )
    done[0].metadata["original"] = graph
    return done[0]


def _type(category: Category, punctuation: CCGType = CCGType.PUNCTUATION) -> CCGType:
    if isinstance(category, Functor):
        result, argument = (_type(part, CCGType.CONJUNCTION) for part in (category.result, category.argument))
        return result.slash(category.slash, argument)
    name = category.text.partition("[")[0]
    return punctuation if is_punctuation(category) else _ATOMS.get(name) or CCGType(name.lower())


def _wire_punctuation(root: Constituent) -> None:
    """lambeq gives punctuation no wire. Where a rule needs one, the mark counts as a conjunction."""
    for node in root.top_down():
        rule, side, *_ = node.use
        if rule is Rule.CONJUNCTION or rule in ABSORPTIONS + CHANGING_ABSORPTIONS:
            wired = [node.children[side]]
        else:
            wired = node.children
        for part in [node, *wired] if node is root and wired else wired:
            if is_punctuation(part.category):
                part.category = parse("conj")


def _make_drawable(root: Constituent) -> None:
    """Replace the steps that lambeq has no diagram for.

    lambeq has no box for a change of type. It hands the new type down the tree until a word takes it, so
    each rule on the way must be able to give that type. Application always can.
    """
    handed = {root: _type(root.category)}
    for node in root.top_down():
        wanted = handed.pop(node)
        if node.children:
            while (types := _child_types(node, wanted)) is None:
                _weaken(node)
            handed.update(zip(node.children, types, strict=True))


def _child_types(node: Constituent, wanted: CCGType) -> tuple[CCGType, ...] | None:
    """The types that lambeq hands to a node's children, or None if its rule cannot give the type `wanted`."""
    (rule, side, degree, _), own = node.use, _type(node.category)
    given = tuple(_type(child.category) for child in node.children)
    if rule is Rule.TYPE_CHANGE:
        if not (wanted.is_complex and given[0].is_complex and wanted.direction != given[0].direction):
            return (wanted,)
        # The wires are swapped, which fits only a modifier. The child's argument is then lambeq's own affair.
        return (
            (wanted.argument.slash(given[0].direction, CCGType("")),)
            if wanted.result == wanted.argument
            else None
        )
    if not rule.lambeq or (rule is Rule.CONJUNCTION and not given[0].is_conjoinable):
        return None
    if rule in RAISINGS:
        inner = wanted.argument.argument if wanted.is_complex and wanted.argument.is_complex else None
        return (inner,) if inner and CCGRule.infer_rule([inner], wanted) == rule.lambeq else None
    if degree == 1 and not (wanted.is_complex and wanted.direction == given[1 - side].direction):
        return None
    if degree > 1:
        return given if wanted == own and CCGRule.infer_rule(given, own) == rule.lambeq else None
    if rule is Rule.FORWARD_COMPOSITION and node.children[0].use.rule is Rule.FORWARD_RAISING:
        middle = wanted.result.under(given[0].argument.argument)
        return wanted.result.over(middle), middle.over(wanted.argument)
    return tuple(CCGRule(rule.lambeq).resolve(given, wanted))


def _weaken(node: Constituent) -> None:
    """Put a rule that asks less in the place of a node's own."""
    side = node.use.primary
    if node.use.rule in RAISINGS:
        node.use = Use(Rule.TYPE_CHANGE)
    elif node.use.rule is Rule.TYPE_CHANGE:  # the child takes the new type as its own
        (child,) = node.children
        node.use, node.children = child.use, child.children
    else:
        side = LEFT if node.use.rule is Rule.CONJUNCTION else side
        function = functor(node.category, SLASHES[side], node.children[1 - side].category)
        node.children[side] = changed(node.children[side], function)
        node.use = Use(APPLICATIONS[side], side)
