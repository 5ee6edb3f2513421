"""The transformer scorer: a pretrained encoder, fine-tuned under scorers of parts and labels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

import numpy as np
import torch

from graphparse.decoding.problem import AC, PC, TA, Parts, Problem
from graphparse.factorization.neural.fitting import fit, outline, stored_weights
from graphparse.factorization.neural.hardware import hardware
from graphparse.factorization.neural.layers import as_array
from graphparse.factorization.neural.model import NeuralModel
from graphparse.factorization.neural.odds import PairOdds
from graphparse.factorization.neural.options import Options
from graphparse.factorization.neural.shape import Shape
from graphparse.factorization.transformer import encoders
from graphparse.factorization.transformer.lexicon import cluster_words, embed_words
from graphparse.factorization.transformer.network import Network
from graphparse.factorization.transformer.subwords import Splitter, Vocabulary
from graphparse.graph import Graph
from graphparse.models.selection import dev_scores
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import TrainSettings

BATCH_PIECES = {"cpu": 640, "cuda": 4096}
EPOCHS = 10


@dataclass(frozen=True, eq=False, kw_only=True)
class Model(NeuralModel):
    name: ClassVar[str] = "neural"

    encoder: dict[str, Any]  # its configuration
    vocabulary: Vocabulary
    _network: Network = field(init=False, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        network = _assemble(self.encoder, Splitter(self.vocabulary), self.shape, self.weights)
        object.__setattr__(self, "_network", network)

    @torch.inference_mode()
    def encode(self, graphs: Sequence[Graph]) -> Iterator[tuple[Sequence[int], "TransformerEncoding"]]:
        """In batches of like length."""
        size = BATCH_PIECES[self._network.root.device.type]
        for members in self._network.splitter.batches([graph.words for graph in graphs], size):
            vectors, _, odds = self._network([graphs[member].words for member in members])
            yield members, TransformerEncoding(self._network, vectors, odds)

    def word_clusters(self) -> dict[str, tuple[int, int]]:
        return cluster_words(self._network.splitter, self._embeddings())

    def word_vectors(self, words: Sequence[str]) -> np.ndarray:
        return embed_words(self._network.splitter, self._embeddings(), words)

    def _embeddings(self) -> np.ndarray:
        encoder: Any = self._network.encoder
        return as_array(encoder.get_input_embeddings().weight)


class TransformerEncoding(NamedTuple):
    network: Network
    vectors: torch.Tensor
    odds: PairOdds

    @torch.inference_mode()
    def parts(self, problem: Problem, factors: Sequence[int] = (PC, AC, TA)) -> Parts:
        return Parts(*map(as_array, self.network.score(self.vectors, problem)))

    @torch.inference_mode()
    def frames(self, options: Options) -> np.ndarray:
        return as_array(self.network.frames(self.vectors, options))

    @torch.inference_mode()
    def tags(self) -> np.ndarray:
        return as_array(self.network.tags(self.vectors))

    @torch.inference_mode()
    def categories(self) -> np.ndarray:
        return as_array(self.network.categories(self.vectors))

    @torch.inference_mode()
    def labels(self, predicate: np.ndarray, argument: np.ndarray) -> np.ndarray:
        return as_array(self.network.labels(self.vectors, predicate, argument))


def train(corpus: Corpus, settings: TrainSettings, progress: Progress) -> Model:
    assert settings.encoder is not None
    known = outline(corpus, settings)
    words = sum(len(graph.words) for graph in corpus.train)
    torch.manual_seed(settings.seed)
    encoder, config, vocabulary = encoders.fetch(settings.encoder)
    network = Network(encoder, Splitter(vocabulary), known["shape"], words).to(hardware()[0])

    def snapshot() -> Model:
        return Model(encoder=config, vocabulary=vocabulary, weights=stored_weights(network), **known)

    for line in fit(network, corpus.train, known, settings.epochs or EPOCHS, settings, progress):
        if progress.on:
            progress.say(f"{line}, dev UF {dev_scores(snapshot(), corpus.dev).uf:.2f}")
    return snapshot().tuned(corpus.dev)


def _assemble(
    config: dict[str, Any], splitter: Splitter, shape: Shape, weights: dict[str, np.ndarray]
) -> Network:
    """Check the sizes before any memory is spent on them, since they come from a file."""
    if config.get("num_hidden_layers", 0) > len(weights):
        raise ValueError("the encoder has more layers than weights")
    try:
        with torch.device("meta"):
            sketch = Network(encoders.build(config), splitter, shape)
    except Exception as error:  # each architecture checks its configuration in its own way
        raise ValueError(f"the encoder cannot be built: {' '.join(str(error).split())[:200]}") from error
    if {name: w.shape for name, w in sketch.named_parameters()} != {
        name: w.shape for name, w in weights.items()
    }:
        raise ValueError("the weights do not fit the network")
    with torch.random.fork_rng(devices=[]):  # loading leaves the caller's random numbers alone
        network = Network(encoders.build(config), splitter, shape).requires_grad_(False)
    device, precision = hardware()
    network.encoder.to(precision)
    for name, weight in network.named_parameters():
        weight.copy_(torch.from_numpy(weights[name]))
    return network.to(device).eval()
