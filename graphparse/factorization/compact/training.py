"""Training the compact scorer, with sizes and schedules that suit the corpus."""

from collections.abc import Callable, Sequence
from math import ceil

import numpy as np
import torch

from graphparse.errors import SettingsError
from graphparse.factorization.compact.lanes import LANES
from graphparse.factorization.compact.model import Model
from graphparse.factorization.compact.network import Network, Plan
from graphparse.factorization.compact.spelling import Speller, vocabulary_of
from graphparse.factorization.neural.fitting import fit, outline, stored_weights
from graphparse.factorization.neural.hardware import hardware
from graphparse.models.selection import dev_scores
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import TrainSettings

WIDTH, WIDEST = 128, 512
NARROW = 64  # whoever asks for no more units than these wants speed, and gets a layer fewer
MOST_CLASSES = 512
FRAMING = -4.0
PRETRAINED = 0.5  # the spread of the word vectors that come from a teacher
# A small corpus needs small steps and many passes. Each row is by the words that it has.
SIZES = (1e2, 6e4, 3e5, 5e6)
BATCHES, EPOCHS, FACTOR_SHARE = (10, 200, 500, 1800), (40, 30, 20, 6), (1.0, 1.0, 0.5, 0.2)
# Noise keeps a network from learning its corpus by heart. These rows are by the words for each `WIDTH`².
NOISE_SIZES = (1e2, 6e4, 3e5, 8e6, 2.5e7)
DROPOUT, FORGETTING = (0.1, 0.3, 0.25, 0.1, 0.0), (0.1, 0.15, 0.1, 0.06, 0.03)
DECAY = (0.01, 0.01, 0.01, 0.1, 0.01)  # of the weights, which grow too large only in a long run


def train(corpus: Corpus, settings: TrainSettings, progress: Progress) -> Model:
    width = settings.width or WIDTH
    if width % LANES or width > WIDEST:
        raise SettingsError(f"width must be a multiple of {LANES} up to {WIDEST}, not {width}")
    words = sum(len(graph.words) for graph in corpus.train)
    batch, epochs, factor_share = (_suited(row, SIZES, words) for row in (BATCHES, EPOCHS, FACTOR_SHARE))
    crowding = words * (WIDTH / width) ** 2
    dropout, forgetting, decay = (_suited(row, NOISE_SIZES, crowding) for row in (DROPOUT, FORGETTING, DECAY))
    known = outline(corpus, settings, MOST_CLASSES, dropout=dropout, **_head_widths(width))
    layers = 2 if width <= NARROW else 3
    plan = Plan(round(batch), forgetting, factor_share, width, width, layers, decay)
    vocabulary = vocabulary_of((graph.words for graph in corpus.train), 2) or ("",)
    speller = Speller(vocabulary, int(np.clip(words // 8, 64, 1 << 14)), len(known["tag_set"]))
    torch.manual_seed(settings.seed)
    network = Network(speller, plan, known["shape"])
    if corpus.vectors:
        network.table.data[1 : 1 + len(vocabulary)] += _pretrained(corpus.vectors, vocabulary, plan.width)
    network.to(hardware()[0])

    def snapshot() -> Model:
        weights = stored_weights(network)
        table = weights.pop("table").astype(np.float32)
        scales = np.abs(table).max(axis=1).clip(1e-12) / 127
        return Model(
            vocabulary="\n".join(vocabulary),
            hashed=speller.hashed,
            table=np.rint(table / scales[:, None]).astype(np.int8),
            scales=scales,
            hidden=plan.hidden,
            layers=plan.layers,
            weights=weights,
            framing=FRAMING,
            **known,
        )

    for line in fit(network, corpus.train, known, settings.epochs or round(epochs), settings, progress):
        if progress.on:
            progress.say(f"{line}, dev UF {dev_scores(snapshot(), corpus.dev).uf:.2f}")
    return snapshot().tuned(corpus.dev)


def _suited(row: Sequence[float], sizes: Sequence[float], words: float) -> float:
    return round(float(np.interp(np.log(words), np.log(sizes), row)), 2)


def _head_widths(width: int) -> dict[str, int]:
    """Each is a share of the LSTMs' width, in whole lanes."""
    shares = {"arc_width": 3 / 4, "frame_width": 1 / 4, "pair_width": 1 / 8, "chain_width": 1 / 8}
    return {name: LANES * ceil(share * width / LANES) for name, share in shares.items()}


def _pretrained(
    vectors_of: Callable[[Sequence[str]], np.ndarray], words: Sequence[str], width: int
) -> torch.Tensor:
    """The principal components of a teacher's vectors."""
    vectors = vectors_of(words).astype(np.float64)
    vectors -= vectors.mean(axis=0)
    components = vectors @ np.linalg.eigh(vectors.T @ vectors)[1][:, ::-1][:, :width]
    components *= PRETRAINED / max(components.std(), 1e-12)
    return torch.tensor(np.pad(components, ((0, 0), (0, width - components.shape[1]))), dtype=torch.float32)
