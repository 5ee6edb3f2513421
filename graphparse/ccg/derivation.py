"""CCG derivations, stored flat so that no depth of nesting can overflow the stack."""

from typing import NamedTuple


class Node(NamedTuple):
    """A constituent: a leaf when it has no children, else the result of a unary or binary rule."""

    category: str
    children: int = 0
    head: int = 0  # which child is the head, as AUTO files flag it


class Derivation(NamedTuple):
    """Nodes in post-order, which is shift-reduce order: the k-th leaf is the sentence's k-th word.

    A parser that finds no spanning analysis leaves several fragments side by side.
    """

    nodes: tuple[Node, ...]
