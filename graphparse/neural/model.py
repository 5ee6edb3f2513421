"""The neural parser from end to end: encode, prune, score, decode and label."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import partial
from typing import Any, ClassVar, NamedTuple

import numpy as np
import torch

from graphparse.decoding.problem import Parts, Problem, Solution, make_problem
from graphparse.errors import SettingsError
from graphparse.factors.arcs import constrain, gold_keys
from graphparse.factors.confidence import Calibration, arc_scores, log_odds, right_arcs
from graphparse.factors.inventory import Inventory
from graphparse.factors.search import check_factors, search
from graphparse.graph import Graph
from graphparse.neural import encoders
from graphparse.neural.clusters import cluster_words
from graphparse.neural.examples import make_examples
from graphparse.neural.fitting import fit
from graphparse.neural.labelling import Labelling, choose
from graphparse.neural.network import Balance, Encoded, Network, Shape
from graphparse.neural.pruning import list_arcs, prune
from graphparse.neural.subwords import Splitter, Vocabulary
from graphparse.progress import Progress
from graphparse.selection import dev_scores
from graphparse.settings import FACTORS, ParseOptions, TrainSettings
from graphparse.system import Corpus

BATCH_PIECES = 640
BALANCES = [
    Balance(share, penalty) for share in (1.0, 0.5, 0.25) for penalty in (0.0, 0.5, 1.0, 1.5, 2.0, 3.0)
]


class Scored(NamedTuple):
    """A batch that is ready to decode."""

    members: list[int]  # which of the given sentences it holds
    encoded: Encoded
    problem: Problem
    own: list[torch.Tensor]  # from `Network.score`

    def parts(self, balance: Balance) -> Parts:
        return Parts(*map(_array, balance.mix(self.encoded, self.problem, self.own)))


@dataclass(frozen=True, eq=False)
class Model:
    name: ClassVar[str] = "neural"
    options: ClassVar[frozenset[str]] = frozenset(
        ("factors", "max_iterations", "exact", "time_limit", "probabilities", "constraints")
    )

    encoder: dict[str, Any]  # its configuration
    vocabulary: Vocabulary
    shape: Shape
    factors: tuple[str, ...]
    tag_set: tuple[str, ...]
    inventory: Inventory
    weights: dict[str, np.ndarray]  # float16
    balance: Balance = BALANCES[0]
    calibration: Calibration | None = None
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

    def check(self, options: ParseOptions) -> None:
        check_factors(options, self.factors)

    def annotate(self, graphs: list[Graph], options: ParseOptions) -> None:
        for scored in self.score(graphs):
            self.finish([graphs[member] for member in scored.members], scored, options)

    @torch.inference_mode()
    def score(self, graphs: Sequence[Graph]) -> Iterator[Scored]:
        """Encode, prune and score, in batches of like length."""
        for members in self._splitter.batches([graph.words for graph in graphs], BATCH_PIECES):
            batch = [graphs[member] for member in members]
            encoded = self._network(self._splitter.pieces([graph.words for graph in batch]))
            starts, nodes = encoded.starts, len(encoded.vectors)
            predicate, argument = list_arcs(prune(encoded), starts)
            keys, required = constrain(predicate * nodes + argument, starts, batch)
            predicate, argument = np.divmod(keys, nodes)
            problem = make_problem(starts, predicate, argument, self.shape.order, required)
            yield Scored(members, encoded, problem, self._network.score(encoded, problem))

    @torch.inference_mode()
    def finish(
        self, graphs: Sequence[Graph], scored: Scored, options: ParseOptions
    ) -> tuple[Solution, np.ndarray]:
        """Decode a batch, label it and set its graphs. Return the solution and the evidence for its arcs."""
        network, inventory, problem, vectors = (
            self._network,
            self.inventory,
            scored.problem,
            scored.encoded.vectors,
        )
        scores = scored.parts(self.balance)
        solution = search(problem, scores, self.factors, options)
        predicate, argument = problem.predicate[solution.arcs], problem.argument[solution.arcs]
        categories = _array(network.categories(vectors).log_softmax(1))
        labels = _array(network.labels(vectors, predicate, argument).log_softmax(1))
        labelling = choose(inventory, categories, labels, predicate)
        evidence = _evidence(scored, scores, solution, labelling)
        inventory.write(
            graphs,
            problem,
            solution,
            np.delete(labelling.categories, problem.starts[:-1]) if inventory.categories else None,
            labelling.labels if inventory.labels else None,
            self.calibration(evidence) if options.probabilities and self.calibration else None,
        )
        if self.tag_set:
            tags = network.tags(vectors).argmax(1).tolist()
            for graph, first in zip(graphs, (problem.starts[:-1] + 1).tolist(), strict=True):
                graph.tags = graph.tags or [
                    self.tag_set[tag] for tag in tags[first : first + len(graph.words)]
                ]
        return solution, evidence

    def tuned(self, dev: Sequence[Graph]) -> "Model":
        """Choose the balance with the best UF on dev, and then calibrate the probabilities."""
        batches = [(scored, [dev[member] for member in scored.members]) for scored in self.score(dev)]
        model = replace(self, balance=max(BALANCES, key=lambda balance: self._f_score(batches, balance)))
        evidence, right = [], []
        for scored, gold in batches:
            found = [Graph(graph.words) for graph in gold]
            solution, rows = model.finish(found, scored, ParseOptions())
            evidence.append(rows)
            right.append(right_arcs(scored.problem, solution, gold, found))
        return replace(model, calibration=Calibration.fit(np.concatenate(evidence), np.concatenate(right)))

    def _f_score(self, batches: list[tuple[Scored, list[Graph]]], balance: Balance) -> float:
        right = total = 0
        for scored, gold in batches:
            problem, wanted = scored.problem, gold_keys(scored.problem.starts, gold)
            chosen = search(problem, scored.parts(balance), self.factors, ParseOptions()).arcs
            found = problem.arc_keys()[chosen]
            right, total = right + np.isin(found, wanted).sum(), total + len(found) + len(wanted)
        return 2 * right / max(total, 1)

    def word_clusters(self) -> dict[str, tuple[int, int]]:
        """A fine and a broad class for each word that the encoder knows whole, as features for a student."""
        encoder: Any = self._network.encoder
        return cluster_words(self._splitter, _array(encoder.get_input_embeddings().weight.detach()))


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
    return snapshot().tuned(corpus.dev)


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


def _evidence(scored: Scored, scores: Parts, solution: Solution, labelling: Labelling) -> np.ndarray:
    """What speaks for each chosen arc, as [arcs, kinds]. A stored calibration depends on this order."""
    problem, encoded = scored.problem, scored.encoded
    predicate, argument = problem.predicate[solution.arcs], problem.argument[solution.arcs]
    odds = _array(encoded.logits[encoded.places(predicate, argument)])
    total = arc_scores(problem, scores).sum(axis=0)[solution.arcs]
    sureness = log_odds(labelling.category_chances)
    kinds = (
        odds,
        np.tanh(odds / 3),
        total,
        sureness[predicate],
        sureness[argument],
        log_odds(labelling.label_chances),
    )
    return np.column_stack(kinds)


def _array(tensor: torch.Tensor) -> np.ndarray:
    return tensor.cpu().double().numpy()
