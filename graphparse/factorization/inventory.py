"""The categories and labels of a graph bank as numbered classes, and the way back to a Graph."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import chain, pairwise, repeat
from typing import NamedTuple

import numpy as np

from graphparse.ccg.category import arity
from graphparse.decoding.frames import MOST_SLOTS
from graphparse.decoding.problem import Problem, Solution
from graphparse.graph import Arc, Decoding, Graph
from treeconv.jit import kernel

UNKNOWN = "_"
RAREST = 100_000  # one word in so many, which is about the usual cut-off of 10 in CCGbank
_new_arc = partial(tuple.__new__, Arc)  # twice as fast as Arc(...)
# Sentences have mostly the same few thousand arcs. Sharing those spares memory, and the collector's time.
_shared_arc = lru_cache(maxsize=1 << 14)(Arc)


class Labelling(NamedTuple):
    """Classes, which mean nothing where the inventory has none. A labeller may add their probabilities."""

    categories: np.ndarray  # [nodes]
    labels: np.ndarray  # [chosen arcs]
    category_chances: np.ndarray = np.empty(0)
    label_chances: np.ndarray = np.empty(0)


class Slots(NamedTuple):
    """The classes as kernels know them. Where there are none, one stands in. A root has a last category."""

    arity: np.ndarray  # int32[categories + 1]
    first: np.ndarray  # int32[categories + 2]: tables have a row for a category, and then one for each slot
    parts: np.ndarray  # int32[2, categories + 1]: 1 if it is a comma's, and 1 if it is a coordinator's
    needed: np.ndarray  # int32[labels]: the highest slot; 0 for a relation
    fills: np.ndarray  # int32[labels]: bit k is set for slot k
    fewest: int  # the slots that a category needs to have any argument
    top_label: int  # the label that stands for a root's arcs


@dataclass(frozen=True)
class Inventory:
    """Classes come commonest first.

    A label class is all the labels of one pair of words, mostly one, and whether the pair is long-range.
    """

    categories: tuple[str, ...]
    labels: tuple[tuple[str, ...], ...]
    long_range: tuple[int, ...] = ()  # the label classes that are

    @classmethod
    def of(cls, graphs: Sequence[Graph], most: int | None = None, order: Callable = list) -> "Inventory":
        """With `most`, a model saves time by having only so many classes, and no very rare category."""
        categories = Counter(c for graph in graphs for c in graph.categories or () if c != UNKNOWN)
        if most:
            fewest = categories.total() // RAREST
            categories = Counter({name: count for name, count in categories.items() if count >= fewest})
        pairs = Counter(each for graph in graphs for each in _labels_by_pair(graph).values())
        names, classes = (order(dict(counts.most_common(most))) for counts in (categories, pairs))
        long_range = tuple(number for number, (_, is_long) in enumerate(classes) if is_long)
        return cls(tuple(names), tuple(labels for labels, _ in classes), long_range)

    @cached_property
    def slots_needed(self) -> np.ndarray:
        """The highest slot in each label class; 0 where labels are not slots."""
        if self.categories and all(label.isdecimal() and len(label) < 3 for label in chain(*self.labels)):
            return np.array([max(map(int, labels)) for labels in self.labels], np.int32)
        return np.zeros(len(self.labels), np.int32)

    @cached_property
    def slots(self) -> np.ndarray:
        """The number of slots in each category. A word with arguments needs `fewest_slots` or more."""
        return np.array([arity(category) for category in self.categories], np.int32)

    @cached_property
    def category_numbers(self) -> np.ndarray:
        """Where there are no categories, one stands in."""
        return np.arange(max(len(self.categories), 1), dtype=np.int32)

    @cached_property
    def fewest_slots(self) -> int:
        return int(self.slots_needed.min()) if self.labels else 0

    @cached_property
    def slot_table(self) -> Slots:
        names = [*(self.categories or [UNKNOWN]), "root"]
        needed = self.slots_needed if self.labels else np.zeros(1, np.int32)
        fills = np.zeros(len(needed), np.int32)
        for number in np.flatnonzero(needed):
            fills[number] = sum(1 << int(label) for label in self.labels[number] if int(label) <= MOST_SLOTS)
        arity = np.array([*(self.slots if self.categories else [0]), self.fewest_slots], np.int32)
        return Slots(
            arity,
            np.append(0, 1 + arity.clip(max=MOST_SLOTS)).cumsum(dtype=np.int32),
            np.array([[name in kind for name in names] for kind in ((",", ";"), ("conj",))], np.int32),
            needed,
            fills,
            self.fewest_slots,
            int(needed.argmin()),
        )

    def gold_categories(self, graphs: Sequence[Graph]) -> np.ndarray:
        """A class for each word, or -1."""
        index = {category: number for number, category in enumerate(self.categories)}
        given = (c for graph in graphs for c in graph.categories or repeat(UNKNOWN, len(graph.words)))
        return np.array([index.get(category, -1) for category in given], np.int32)

    def gold_labels(
        self, graphs: Sequence[Graph], starts: np.ndarray, predicate: np.ndarray, argument: np.ndarray
    ) -> np.ndarray:
        """A class for each arc between nodes, or -1."""
        index = {(labels, number in self.long_range): number for number, labels in enumerate(self.labels)}
        classes = {
            (first + p, first + a): index.get(labels, -1)
            for first, graph in zip((starts[:-1] + 1).tolist(), graphs, strict=True)
            for (p, a), labels in _labels_by_pair(graph).items()
        }
        return np.array(
            [classes.get(pair, -1) for pair in zip(predicate.tolist(), argument.tolist(), strict=True)],
            np.int32,
        )

    def write(
        self,
        graphs: Sequence[Graph],
        problem: Problem,
        solution: Solution,
        labelling: Labelling,
        probabilities: np.ndarray | None = None,
        extras: Sequence[dict] | None = None,
    ) -> None:
        """Set the graphs from a solution. `probabilities` and `extras` are for each chosen arc."""
        labels = labelling.labels.astype(np.intp) if self.labels else None
        starts, places = problem.starts, np.empty((2, len(solution.arcs)), np.int32)
        bounds = np.zeros(2 * len(starts) - 1, np.int32)
        count = _locate(starts, problem.predicate, problem.argument, solution.arcs, places, bounds)
        predicates, arguments = places[:, :count].tolist()
        columns = (
            predicates,
            arguments,
            repeat(None) if labels is None else self._first_labels[labels].tolist(),
            self._is_long[labels].tolist() if labels is not None and self.long_range else repeat(False),
        )
        if probabilities is None and extras is None:
            arcs: list[Arc] = list(map(_shared_arc, *columns))
        else:
            chances = repeat(None) if probabilities is None else probabilities.astype(float).round(4).tolist()
            fields = zip(*columns, chances, repeat(None) if extras is None else extras, strict=False)
            arcs = list(map(_new_arc, fields))  # type: ignore[arg-type]
        decodings, cuts = map(Decoding, *[array.tolist() for array in solution[3:]]), bounds.tolist()
        for graph, start, split, stop, decoding in zip(
            graphs, cuts[:-1:2], cuts[1::2], cuts[2::2], decodings, strict=True
        ):
            graph.tops, graph.arcs = arguments[start:split], arcs[split:stop]
            graph.decoding = decoding
        if labels is not None:
            for arc in self._has_several[labels].nonzero()[0].tolist():
                if arcs[arc].predicate >= 0:
                    graph = graphs[int(bounds[::2].searchsorted(arc, "right")) - 1]
                    at, more = graph.arcs.index(arcs[arc]) + 1, self.labels[labels[arc]][1:]
                    graph.arcs[at:at] = [arcs[arc]._replace(label=label) for label in more]
        if self.categories:
            names = self._category_names.take(labelling.categories).tolist()
            for graph, (root, stop) in zip(graphs, pairwise(starts.tolist()), strict=True):
                graph.categories = names[root + 1 : stop]

    @cached_property
    def _first_labels(self) -> np.ndarray:
        return np.array([labels[0] for labels in self.labels], object)

    @cached_property
    def _is_long(self) -> np.ndarray:
        return np.isin(np.arange(len(self.labels)), self.long_range)

    @cached_property
    def _has_several(self) -> np.ndarray:
        return np.array([len(labels) > 1 for labels in self.labels], np.bool_)

    @cached_property
    def _category_names(self) -> np.ndarray:
        return np.array(self.categories, object)


@kernel
def _locate(
    starts: np.ndarray,
    predicate: np.ndarray,
    argument: np.ndarray,
    chosen: np.ndarray,
    places: np.ndarray,
    bounds: np.ndarray,
) -> int:
    """List the chosen arcs by their words' places in the sentence, and return how many there are.

    Those of sentence s start at `bounds[2 * s]` with its tops, and go on at `bounds[2 * s + 1]`.
    """
    arc = count = 0
    for run in range(len(bounds) - 1):
        first = starts[run // 2] + 1
        stop = starts[run // 2 + 1] if run % 2 else first
        while arc < len(chosen) and predicate[arc] < stop:
            if chosen[arc]:
                places[0, count], places[1, count] = predicate[arc] - first, argument[arc] - first
                count += 1
            arc += 1
        bounds[run + 1] = count
    return count


def _labels_by_pair(graph: Graph) -> dict[tuple[int, int], tuple[tuple[str, ...], bool]]:
    found: dict[tuple[int, int], tuple[tuple[str, ...], bool]] = {}
    for predicate, argument, label, long_range, _, _ in graph.arcs:
        if label is not None:
            earlier = found.get((predicate, argument))
            found[predicate, argument] = (
                (tuple(sorted({*earlier[0], label})), earlier[1]) if earlier else ((label,), bool(long_range))
            )
    return found
