"""From derivations to dependencies (Clark, Hockenmaier and Steedman 2002).

`derive` handles a whole derivation. A parser goes step by step with `lexical`, `unary` and `binary`.

A `Sign` has two halves. Its `Pattern` has no words, and alone decides what a rule does. Beside it, each
variable holds either head words or the slots that wait for them. A compiled search therefore needs only:

1. A number for each pattern: those from `lexical_entry`, and those that its rules then reach.
2. A table from the children's pattern numbers and the result category to the integers of the `Step` that
   `unary_step` or `binary_step` returns (all three are in `graphparse.ccg.steps`).
3. The loop in `run`: pool the heads and the waiting slots of the inputs by ``step.targets``, flagging slots
   by ``step.long_range``. Where a pool has heads, each of its slots makes an arc to each head, and stops
   waiting. Keep the first ``len(step.pattern.filled)`` pools.
"""

from typing import NamedTuple

from graphparse.ccg.category import Category, parse_leniently
from graphparse.ccg.derivation import Node
from graphparse.ccg.steps import Pattern, Step, binary_step, lexical_entry, unary_step
from graphparse.errors import InputError
from graphparse.graph import Arc, Graph


class Slot(NamedTuple):
    """A dependency whose argument is not yet known."""

    predicate: int
    number: int
    long_range: bool = False


class Sign(NamedTuple):
    """A constituent: its pattern and, for each variable, the head words and the slots that wait for them."""

    pattern: Pattern
    heads: tuple[tuple[int, ...], ...]
    waiting: tuple[tuple[Slot, ...], ...]


def lexical(category: Category, index: int, word: str = "") -> Sign:
    """The sign of the word at `index`."""
    pattern, slots = lexical_entry(category, word)
    variables = range(len(pattern.filled))
    waiting = tuple(
        tuple(Slot(index, slot) for slot, on in slots if on == variable) for variable in variables
    )
    return Sign(pattern, ((index,),) + ((),) * (len(variables) - 1), waiting)


def unary(child: Sign, result: Category) -> tuple[Sign, list[Arc]]:
    """Raise or change a sign's type. Returns the new sign and the dependencies that this fills."""
    return run(unary_step(child.pattern, result), child)


def binary(left: Sign, right: Sign, result: Category) -> tuple[Sign, list[Arc]]:
    """Join two signs. Returns the new sign and the dependencies that this fills."""
    return run(binary_step(left.pattern, right.pattern, result), left, right)


def run(step: Step, *children: Sign) -> tuple[Sign, list[Arc]]:
    """Move the children's heads and slots as `step` says."""
    kept = len(step.pattern.filled)
    pools = max(kept, max(step.targets) + 1)
    heads: list[tuple[int, ...]] = [()] * pools
    waiting: list[tuple[Slot, ...]] = [()] * pools
    inputs = (pair for child in children for pair in zip(child.heads, child.waiting, strict=True))
    for (words, slots), target, long_range in zip(inputs, step.targets, step.long_range, strict=True):
        heads[target] += words
        waiting[target] += tuple(slot._replace(long_range=True) for slot in slots) if long_range else slots
    arcs = []
    for pool, words in enumerate(heads):
        if words:
            arcs += [
                Arc(slot.predicate, word, str(slot.number), slot.long_range)
                for slot in waiting[pool]
                for word in words
                if word != slot.predicate
            ]
            waiting[pool] = ()
    return Sign(step.pattern, tuple(heads[:kept]), tuple(waiting[:kept])), arcs


def derive(graph: Graph) -> list[Arc]:
    """The dependencies of a sentence's derivation, sorted by predicate and argument.

    Each fragment gives its own. A category that cannot be read counts as an atom, and a step that no rule
    explains fills nothing, so the rest of the sentence keeps its dependencies.

    Args:
        graph: A sentence with a derivation.

    Returns:
        The arcs, each labelled with the slot of its predicate's category that the argument fills.

    Raises:
        InputError: The graph has no derivation, or one whose leaves are not as many as its words.

    Example:
        >>> from graphparse.ccg.derivation import Derivation, Node
        >>> nodes = Node("N/N"), Node("N"), Node("N", children=2, head=1)
        >>> (arc,) = derive(graphparse.Graph(["old", "owls"], derivation=Derivation(nodes)))
        >>> arc.predicate, arc.argument, arc.label
        (0, 1, '1')
    """
    return sorted(_extract(graph)[1])


def tops(graph: Graph) -> list[int]:
    """The head words of a sentence's derivation: one for each conjunct, in each fragment."""
    return sorted({word for sign in _extract(graph)[0] for word in sign.heads[0]})


def _extract(graph: Graph) -> tuple[list[Sign], list[Arc]]:
    """The sign of each fragment, and the dependencies filled on the way."""
    if graph.derivation is None:
        raise InputError("the sentence has no derivation to take dependencies from")
    if (leaves := len(graph.derivation.categories())) != len(graph.words):
        raise InputError(f"the derivation has {leaves} leaves for {len(graph.words)} words")
    arcs: list[Arc] = []

    def leaf(node: Node, index: int) -> Sign:
        return lexical(parse_leniently(node.category), index, graph.words[index])

    def rule(node: Node, children: list[Sign]) -> Sign:
        result = parse_leniently(node.category)
        first, last = children[0], children[-1]
        sign, filled = unary(first, result) if node.children == 1 else binary(first, last, result)
        arcs.extend(filled)
        return sign

    return graph.derivation.fold(leaf, rule), arcs
