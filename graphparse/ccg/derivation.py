"""CCG derivations, stored flat so that no depth of nesting can overflow the stack."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

from graphparse.errors import InputError

Value = TypeVar("Value")


class Node(NamedTuple):
    """A constituent: a leaf when it has no children, else the result of a unary or binary rule.

    Attributes:
        category: In CCGbank's notation.
        children: How many it has: 0, 1 or 2.
        head: Which child is the head, counted from 0, as AUTO files flag it.
    """

    category: str
    children: int = 0
    head: int = 0


class Derivation(NamedTuple):
    """Nodes in post-order, which is shift-reduce order: the k-th leaf is the sentence's k-th word.

    A parser that finds no spanning analysis leaves several fragments side by side.

    Attributes:
        nodes: Each node, after its children.
    """

    nodes: tuple[Node, ...]

    def fold(
        self, leaf: Callable[[Node, int], Value], rule: Callable[[Node, list[Value]], Value]
    ) -> list[Value]:
        """Compute a value for each node, from the bottom up.

        Args:
            leaf: Gives the value of a leaf, from the node and its word's index.
            rule: Gives the value of any other node, from the node and its children's values.

        Returns:
            The value at the root of each fragment.

        Raises:
            InputError: A node has more children than there are constituents before it, or more than two.
        """
        stack: list[Value] = []
        word = 0
        for node in self.nodes:
            if node.children == 0:
                stack.append(leaf(node, word))
                word += 1
            elif node.children in (1, 2) and node.children <= len(stack):
                stack[-node.children :] = [rule(node, stack[-node.children :])]
            else:
                raise InputError(
                    f"the derivation's node {node.category} cannot have {node.children} children"
                )
        return stack

    def categories(self) -> list[str]:
        """List the leaves.

        Returns:
            The lexical category of each word.
        """
        return [node.category for node in self.nodes if not node.children]

    def fragments(self) -> int:
        """Count the trees.

        Returns:
            Their number, which is 1 for a spanning analysis.
        """
        return sum(1 - node.children for node in self.nodes)

    def spans(self) -> list[tuple[int, int]]:
        """Find the words that each node covers.

        Returns:
            For each node, its first word and the word after its last.
        """
        spans: list[tuple[int, int]] = []

        def record(start: int, end: int) -> tuple[int, int]:
            spans.append((start, end))
            return start, end

        self.fold(lambda _, word: record(word, word + 1), lambda _, parts: record(parts[0][0], parts[-1][1]))
        return spans

    def tree(self) -> list[int]:
        """Make a dependency tree by following the head flags.

        Returns:
            Each word's syntactic head, or -1 for the head of a fragment.
        """
        heads = [-1] * len(self.categories())

        def attach(node: Node, words: list[int]) -> int:
            head = words[-1] if node.head else words[0]
            for word in words:
                if word != head:
                    heads[word] = head
            return head

        self.fold(lambda _, word: word, attach)
        return heads
