"""The compact scorer as it is stored, and as it parses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, repeat
from typing import ClassVar

import numpy as np

from graphparse.errors import import_extra
from graphparse.factorization.compact.heads import CompactEncoding, CompactHeads, tuple_sizes
from graphparse.factorization.compact.lanes import LANES
from graphparse.factorization.compact.products import Layer
from graphparse.factorization.compact.recurrence import Direction, Embeddings, encode
from graphparse.factorization.compact.spelling import Speller
from graphparse.factorization.neural.model import NeuralModel
from graphparse.factorization.neural.shape import BUCKETS, frame_sizes
from graphparse.graph import Graph
from graphparse.models.batching import BATCH_WORDS, batches
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import TrainSettings

SIDES = ("l0", "l0_reverse")  # torch's names for an LSTM's two directions


@dataclass(frozen=True, eq=False, kw_only=True)
class Model(NeuralModel):
    name: ClassVar[str] = "compact"

    vocabulary: str  # the words that have vectors of their own, one to a line
    hashed: int  # rows of the table
    table: np.ndarray  # int8[rows, width], as `Speller` lays it out
    scales: np.ndarray  # float32[rows]
    hidden: int  # units of an LSTM
    layers: int
    _speller: Speller = field(init=False, repr=False)
    _directions: tuple[Direction, ...] = field(init=False, repr=False)
    _root: np.ndarray = field(init=False, repr=False)
    _heads: CompactHeads = field(init=False, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        speller = Speller(self.vocabulary.split("\n"), self.hashed, len(self.tag_set))
        self._check_sizes(speller.size)
        weights = {name: weight.astype(np.float32) for name, weight in self.weights.items()}
        directions = []
        for name, side in ((f"layers.{layer}", side) for layer in range(self.layers) for side in SIDES):
            bias = weights[f"{name}.bias_ih_{side}"] + weights[f"{name}.bias_hh_{side}"]
            below, beside = (weights[f"{name}.weight_{source}_{side}"] for source in ("ih", "hh"))
            directions.append(Direction(Layer.of(below, bias), Layer.of(beside)))
        built = {
            "_speller": speller,
            "_directions": tuple(directions),
            "_root": weights["root"],
            "_heads": CompactHeads(self.shape, weights),
        }
        vars(self).update(built)

    def encode(self, graphs: Sequence[Graph]) -> Iterator[tuple[Sequence[int], CompactEncoding]]:
        """Given tags are read with the words."""
        embeddings, first = Embeddings(self.table, self.scales), 0
        for batch in batches(graphs, BATCH_WORDS):
            tags: np.ndarray | int = -1
            if any(graph.tags for graph in batch):
                index = {tag: number for number, tag in enumerate(self.tag_set)}
                given = (tag for graph in batch for tag in graph.tags or repeat("", len(graph.words)))
                tags = np.array([index.get(tag, -1) for tag in given], np.int32)
            rows = self._speller.rows((graph.words for graph in batch), tags)
            lengths = [len(graph.words) for graph in batch]
            starts = np.array([0, *accumulate(length + 1 for length in lengths)], np.int32)
            vectors = encode(embeddings, self._directions, rows, lengths, starts, self._root)
            yield range(first, first := first + len(batch)), self._heads(vectors, starts)

    def _check_sizes(self, rows: int) -> None:
        """The kernels check no bounds, and the sizes come from a file."""
        shape, hidden, width = self.shape, self.hidden, self.table.shape[-1]
        widths = width, hidden, shape.arc_width, shape.pair_width, shape.chain_width, shape.frame_width
        if not (self.hashed > 0 < self.layers <= len(self.weights)) or any(
            w <= 0 or w % LANES for w in widths
        ):
            raise ValueError("the network has a size that it cannot have")
        if (self.table.shape, self.table.dtype, self.scales.shape, self.scales.dtype) != (
            (rows, width),
            np.int8,
            (rows,),
            np.float32,
        ):
            raise ValueError("the table does not fit the vocabulary")
        if not np.isfinite(self.scales).all():
            raise ValueError("a weight is not finite")
        arc, chain, vector = shape.arc_width, shape.chain_width, 2 * hidden
        sizes: dict[str, tuple[int, ...]] = {"root": (1, vector)}
        maps = {
            "tags": (max(shape.tags, 1), vector),
            "categories.0.0": (arc, vector),
            "categories.1": (max(shape.categories, 1), arc),
            "pruner.ends.0": (2 * arc, vector),
            "pruner.form": (arc + BUCKETS, arc),
            "frames.ends.0": (5 * shape.frame_width, vector),
        }
        sizes |= {f"frames.tables.{name}": size for name, size in frame_sizes(shape).items()}
        pairs = {
            "labels": (shape.pair_width, max(shape.labels, 1)),
            "arcs": (chain, 2),
            "edges": (shape.pair_width, 3),
        }
        for name, (inner, outcomes) in pairs.items():
            maps |= {f"{name}.ends.0": (4 * inner, vector), f"{name}.output": (outcomes, 2 * inner)}
            sizes[f"{name}.distance.weight"] = BUCKETS, inner
        for name, roles in tuple_sizes(shape).items():
            maps[f"{name}.roles"] = roles * chain, vector
            sizes |= {f"{name}.boundary": (1, roles * chain), f"{name}.output": (chain,)}
        for name, size in maps.items():
            sizes |= {f"{name}.weight": size, f"{name}.bias": size[:1]}
        for layer, side in ((layer, side) for layer in range(self.layers) for side in SIDES):
            for source, inputs in (("ih", vector if layer else width), ("hh", hidden)):
                sizes[f"layers.{layer}.weight_{source}_{side}"] = 4 * hidden, inputs
                sizes[f"layers.{layer}.bias_{source}_{side}"] = (4 * hidden,)
        if sizes != {name: weight.shape for name, weight in self.weights.items()}:
            raise ValueError("the weights do not fit the network")


def train(corpus: Corpus, settings: TrainSettings, progress: Progress) -> Model:
    import_extra("torch", "neural")
    from graphparse.factorization.compact.training import train

    return train(corpus, settings, progress)
