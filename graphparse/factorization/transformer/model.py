"""The transformer scorer: a pretrained encoder, fine-tuned under scorers of parts and labels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import partial
from itertools import pairwise
from typing import Any, ClassVar, NamedTuple, cast

import numpy as np
import torch

from graphparse.chart.grammar import Grammar
from graphparse.decoding.problem import Parts, Problem, Solution
from graphparse.errors import SettingsError
from graphparse.factorization.arcs import Candidates, gold_keys
from graphparse.factorization.confidence import Calibration, arc_scores, log_odds
from graphparse.factorization.inventory import Inventory, Labelling
from graphparse.factorization.labelling import choose
from graphparse.factorization.pipeline import Pipeline
from graphparse.factorization.scorer import Scored, grammar_of
from graphparse.factorization.search import search
from graphparse.factorization.transformer import encoders
from graphparse.factorization.transformer.clusters import cluster_words
from graphparse.factorization.transformer.examples import make_examples
from graphparse.factorization.transformer.fitting import fit
from graphparse.factorization.transformer.network import Balance, Encoded, Network, Shape
from graphparse.factorization.transformer.pruning import list_arcs, prune
from graphparse.factorization.transformer.subwords import Splitter, Vocabulary
from graphparse.graph import Graph
from graphparse.models.selection import dev_scores
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import FACTORS, ParseOptions, TrainSettings

BATCH_PIECES = 640
BALANCES = [
    Balance(share, penalty) for share in (1.0, 0.5, 0.25) for penalty in (0.0, 0.5, 1.0, 1.5, 2.0, 3.0)
]


@dataclass(frozen=True, eq=False)
class Model(Pipeline):
    name: ClassVar[str] = "neural"

    encoder: dict[str, Any]  # its configuration
    vocabulary: Vocabulary
    shape: Shape
    factors: tuple[str, ...]
    tag_set: tuple[str, ...]
    inventory: Inventory
    weights: dict[str, np.ndarray]  # float16
    balance: Balance = BALANCES[0]
    calibration: Calibration | None = None
    grammar: Grammar | None = None
    _network: Network = field(init=False, repr=False)
    _splitter: Splitter = field(init=False, repr=False)

    def __post_init__(self) -> None:
        classes = len(self.tag_set), len(self.inventory.categories), len(self.inventory.labels)
        if classes != (self.shape.tags, self.shape.categories, self.shape.labels):
            raise ValueError("the network does not fit its inventory")
        if not self.factors or not set(self.factors) <= set(FACTORS) or self.shape.order not in (1, 2, 3):
            raise ValueError("unknown factors or order")
        object.__setattr__(self, "_splitter", Splitter(self.vocabulary))
        object.__setattr__(self, "_network", _assemble(self.encoder, self.shape, self.weights))

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        """Another process builds the network anew, for its own hardware."""
        return Model, tuple(getattr(self, each.name) for each in fields(self) if each.init)

    @property
    def trained_factors(self) -> Sequence[str]:
        return self.factors

    @property
    def order(self) -> int:
        return self.shape.order

    @property
    def classes(self) -> Inventory:
        return self.inventory

    @torch.inference_mode()
    def read(self, graphs: Sequence[Graph], use_trees: bool = False) -> Iterator["TransformerReading"]:
        """In batches of like length."""
        for members in self._splitter.batches([graph.words for graph in graphs], BATCH_PIECES):
            encoded = self._network(self._splitter.pieces([graphs[member].words for member in members]))
            starts, arcs = encoded.starts, list_arcs(prune(encoded), encoded.starts)
            if self.tag_set:
                tags = [self.tag_set[tag] for tag in self._network.tags(encoded.vectors).argmax(1).tolist()]
                for member, (root, stop) in zip(members, pairwise(starts.tolist()), strict=True):
                    graphs[member].tags = graphs[member].tags or tags[root + 1 : stop]
            candidates = Candidates(*arcs, _array(encoded.logits[encoded.places(*arcs)]))
            yield TransformerReading(self, self._network, encoded, members, starts, candidates)

    @torch.inference_mode()
    def tuned(self, dev: Sequence[Graph]) -> "Model":
        """Choose the balance with the best UF on dev, and then calibrate the probabilities."""
        right, total = np.zeros((2, len(BALANCES)))
        for gold, (reading, problem, _) in self.score_gold(dev):
            encoded, wanted = cast(TransformerReading, reading).encoded, gold_keys(problem.starts, gold)
            own = self._network.score(encoded, problem)
            for at, balance in enumerate(BALANCES):
                scores = Parts(*map(_array, balance.mix(encoded, problem, own)))
                found = problem.arc_keys()[search(problem, scores, self.factors, ParseOptions()).arcs]
                right[at] += np.isin(found, wanted).sum()
                total[at] += len(found) + len(wanted)
        return replace(self, balance=BALANCES[np.argmax(right / total.clip(1))]).calibrated(dev)

    def word_clusters(self) -> dict[str, tuple[int, int]]:
        """A fine and a broad class for each word that the encoder knows whole, as features for a student."""
        encoder: Any = self._network.encoder
        return cluster_words(self._splitter, _array(encoder.get_input_embeddings().weight.detach()))


class TransformerReading(NamedTuple):
    model: Model
    network: Network
    encoded: Encoded
    members: Sequence[int]
    starts: np.ndarray
    candidates: Candidates

    @torch.inference_mode()
    def score(self, problem: Problem) -> Parts:
        own = self.network.score(self.encoded, problem)
        return Parts(*map(_array, self.model.balance.mix(self.encoded, problem, own)))

    @torch.inference_mode()
    def label(self, predicate: np.ndarray, argument: np.ndarray) -> Labelling:
        vectors = self.encoded.vectors
        categories = _array(self.network.categories(vectors).log_softmax(1))
        labels = _array(self.network.labels(vectors, predicate, argument).log_softmax(1))
        return choose(self.model.inventory, categories, labels, predicate)

    @torch.inference_mode()
    def category_scores(self) -> np.ndarray:
        return self.network.categories(self.encoded.vectors).float().log_softmax(1).cpu().numpy()

    def evidence(self, scored: Scored, solution: Solution, labelling: Labelling) -> np.ndarray:
        arcs = scored.problem.predicate[solution.arcs], scored.problem.argument[solution.arcs]
        odds = _array(self.encoded.logits[self.encoded.places(*arcs)])
        total = arc_scores(scored.problem, scored.scores).sum(axis=0)[solution.arcs]
        sureness = (log_odds(labelling.category_chances)[ends] for ends in arcs)
        return np.column_stack((odds, np.tanh(odds / 3), total, *sureness, log_odds(labelling.label_chances)))


def train(corpus: Corpus, settings: TrainSettings, progress: Progress) -> Model:
    """Fine-tune an encoder with its scorers. The rate falls to 0, so it is the last epoch that is kept."""
    assert settings.encoder is not None
    if corpus.tagged:
        raise SettingsError(
            "an encoder learns its tags from the training graphs, and takes no further tagged text"
        )
    graphs, found = corpus.train, Inventory.of(corpus.train)
    inventory = Inventory(tuple(sorted(found.categories)), tuple(sorted(found.labels)))
    tag_set = tuple(sorted({tag for graph in graphs for tag in graph.tags or ()}))
    tops = any(graph.tops for graph in graphs)
    shape = Shape(len(tag_set), len(inventory.categories), len(inventory.labels), tops, settings.order)

    torch.manual_seed(settings.seed)
    encoder, config, vocabulary = encoders.fetch(settings.encoder)
    network = Network(encoder, shape).to(encoders.hardware()[0])

    def snapshot() -> Model:
        weights = {name: weight.detach().half().cpu().numpy() for name, weight in network.named_parameters()}
        return Model(config, vocabulary, shape, tuple(settings.factors), tag_set, inventory, weights)

    examples_of = partial(make_examples, tag_set=tag_set, inventory=inventory)
    for line in fit(network, Splitter(vocabulary), graphs, examples_of, settings, progress):
        if progress.on:
            progress.say(f"{line}, dev UF {dev_scores(snapshot(), corpus.dev).uf:.2f}")
    return replace(snapshot(), grammar=grammar_of(graphs)).tuned(corpus.dev)


def _assemble(config: dict[str, Any], shape: Shape, weights: dict[str, np.ndarray]) -> Network:
    """Check the sizes before any memory is spent on them, since they come from a file."""
    if config.get("num_hidden_layers", 0) > len(weights):
        raise ValueError("the encoder has more layers than weights")
    try:
        with torch.device("meta"):
            sketch = Network(encoders.build(config), shape)
    except Exception as error:  # each architecture checks its configuration in its own way
        raise ValueError(f"the encoder cannot be built: {' '.join(str(error).split())[:200]}") from error
    if {name: w.shape for name, w in sketch.named_parameters()} != {
        name: w.shape for name, w in weights.items()
    }:
        raise ValueError("the weights do not fit the network")
    if not all(np.isfinite(weight).all() for weight in weights.values()):
        raise ValueError("a weight is not finite")
    with torch.random.fork_rng(devices=[]):  # loading leaves the caller's random numbers alone
        network = Network(encoders.build(config), shape).requires_grad_(False)
    device, precision = encoders.hardware()
    network.encoder.to(precision)
    for name, weight in network.named_parameters():
        weight.copy_(torch.from_numpy(weights[name]))
    return network.to(device).eval()


def _array(tensor: torch.Tensor) -> np.ndarray:
    return tensor.cpu().double().numpy()
