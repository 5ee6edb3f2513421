"""The grammar of all four parsers: the rule instances of a treebank, as integer tables."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from graphparse.ccg.derivation import Derivation, Node
from graphparse.errors import InputError
from graphparse.graph import Graph
from treeconv.jit import inlined

LEFT, RIGHT, RESULT, HEAD, COUNT = range(5)
NONE = -1  # the right child of a unary rule
MAX_UNARY = 2  # unary rules in a row, as in N => NP => S/(S\NP)
MAX_CATEGORIES = 10_000  # the index is square, though only its used pages take memory


class Tables(NamedTuple):
    """A grammar as kernels take it. Look rules up with `rules_for`."""

    rules: np.ndarray  # as in Grammar
    groups: np.ndarray  # int32[categories, categories + 1]: each pair of children's group; 0 is empty
    bounds: np.ndarray  # int32[groups + 1]: each group's first rule


@inlined
def rules_for(tables: Tables, left: int, right: int) -> tuple[int, int]:
    """The start and stop of the rules with these children. Unary rules have NONE on the right."""
    group = tables.groups[left, right + 1]
    return tables.bounds[group], tables.bounds[group + 1]


@dataclass(frozen=True, eq=False)
class Grammar:
    """Categories are numbered with the lexical ones first, so that a supertag's number is its category's."""

    categories: tuple[str, ...]
    lexical: int  # how many of them a word can have
    rules: np.ndarray  # int32[rules, 5], sorted: LEFT, RIGHT, RESULT, the HEAD child (0 or 1), and COUNT
    roots: np.ndarray  # int32[categories]: how often each spans a sentence

    def __post_init__(self) -> None:
        size, rules = len(self.categories), self.rules
        shaped = rules.dtype == np.int32 and rules.shape[1:] == (5,) and self.roots.shape == (size,)
        if not (shaped and 0 < self.lexical <= size <= MAX_CATEGORIES):
            raise ValueError("the grammar's tables don't fit its categories")
        if (rules < [0, NONE, 0, 0, 1]).any() or (rules[:, :COUNT] >= [size, size, size, 2]).any():
            raise ValueError("a rule has an unknown category or head")
        keys = (rules[:, LEFT].astype(np.int64) * (size + 1) + rules[:, RIGHT]) * size + rules[:, RESULT]
        if (np.diff(keys) <= 0).any():
            raise ValueError("the rules are out of order")

    @classmethod
    def of(cls, derivations: Iterable[Derivation]) -> "Grammar":
        """Collect every rule instance. One that is seen with either head takes the commoner."""
        leaves: Counter[str] = Counter()
        roots: Counter[str] = Counter()
        seen: Counter[tuple[tuple[str, ...], str, int]] = Counter()

        def rule(node: Node, children: list[str]) -> str:
            seen[tuple(children), node.category, node.head] += 1
            return node.category

        for derivation in derivations:
            leaves.update(derivation.categories())
            tops = derivation.fold(lambda node, _: node.category, rule)
            roots.update(tops if len(tops) == 1 else ())
        names = dict.fromkeys([name for name, _ in leaves.most_common()] + [result for _, result, _ in seen])
        if len(names) > MAX_CATEGORIES:
            raise InputError(f"the corpus has {len(names):,} categories; the limit is {MAX_CATEGORIES:,}")
        index = {name: number for number, name in enumerate(names)}
        rules: dict[tuple[int, int, int], list[int]] = {}
        for (children, result, head), count in seen.most_common():
            key = index[children[0]], index[children[1]] if children[1:] else NONE, index[result]
            rules.setdefault(key, [*key, head, 0])[COUNT] += count
        table = np.array(sorted(rules.values()), np.int32).reshape(-1, 5)
        return cls(tuple(names), len(leaves), table, np.array([roots[name] for name in names], np.int32))

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.categories)}

    @cached_property
    def rule_index(self) -> dict[tuple[int, ...], int]:
        """The number of each (left, right, result)."""
        return {tuple(rule): number for number, rule in enumerate(self.rules[:, :HEAD].tolist())}

    @cached_property
    def results(self) -> dict[tuple[int, int], list[tuple[int, int]]]:
        """The (rule, result) pairs of each (left, right): what `rules_for` gives a kernel."""
        results: dict[tuple[int, int], list[tuple[int, int]]] = {}
        for (left, right, result), rule in self.rule_index.items():
            results.setdefault((left, right), []).append((rule, result))
        return results

    @cached_property
    def tables(self) -> Tables:
        pairs, firsts = np.unique(self.rules[:, :RESULT], axis=0, return_index=True)
        groups = np.zeros((len(self.categories), len(self.categories) + 1), np.int32)
        groups[pairs[:, LEFT], pairs[:, RIGHT] + 1] = np.arange(1, len(pairs) + 1)
        return Tables(self.rules, groups, np.array([0, *firsts, len(self.rules)], np.int32))

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        """The node that each step builds."""
        leaves = [Node(name) for name in self.categories[: self.lexical]]
        return *leaves, *(
            Node(self.categories[result], 1 if right == NONE else 2, head)
            for _, right, result, head, _ in self.rules.tolist()
        )

    def derivation(self, steps: Iterable[int]) -> Derivation:
        """Read steps in post-order. A step is a lexical category, or `lexical` plus a rule's number."""
        return Derivation(tuple(map(self.nodes.__getitem__, steps)))

    def steps(self, derivation: Derivation) -> list[int]:
        """The inverse of `derivation`, for a derivation that the grammar covers."""
        steps = []

        def leaf(node: Node, _: int) -> int:
            steps.append(self.index[node.category])
            return steps[-1]

        def rule(node: Node, children: list[int]) -> int:
            left, right = (*children, NONE)[:2]
            steps.append(self.lexical + self.rule_index[left, right, self.index[node.category]])
            return self.index[node.category]

        derivation.fold(leaf, rule)
        return steps


def with_derivations(graphs: Sequence[Graph]) -> tuple[list[Graph], list[Derivation]]:
    """The sentences that a grammar-based parser can learn from, and their derivations."""
    usable = [graph for graph in graphs if graph.derivation is not None]
    if not usable:
        raise InputError("a grammar-based parser learns from CCG derivations, and the corpus has none")
    return usable, [graph.derivation for graph in usable if graph.derivation is not None]
