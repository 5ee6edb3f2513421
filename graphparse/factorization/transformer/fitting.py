"""The training loop, which saves its state after each epoch and resumes from it."""

import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch

from graphparse.errors import ModelError, SettingsError
from graphparse.factorization.neural.casual import vary
from graphparse.factorization.search import numbers
from graphparse.factorization.transformer import encoders
from graphparse.factorization.transformer.examples import Example
from graphparse.factorization.transformer.losses import total_loss
from graphparse.factorization.transformer.network import Network
from graphparse.factorization.transformer.optimiser import Optimiser
from graphparse.factorization.transformer.subwords import Splitter
from graphparse.files import check_writable
from graphparse.graph import Graph
from graphparse.models import storage
from graphparse.progress import Progress
from graphparse.settings import TrainSettings

EPOCHS = 10
BATCH_PIECES = 400
ENCODER_RATE, SCORER_RATE = 1e-4, 1e-3
CHECKPOINT = "checkpoint"  # in place of a system's name


@dataclass(frozen=True)
class Checkpoint:
    """Random numbers are seeded anew each epoch, so this is all that the next epoch depends on."""

    run: str  # a digest of the settings and the training data
    epochs_done: int
    optimiser: list[np.ndarray]


def fit(
    network: Network,
    splitter: Splitter,
    graphs: Sequence[Graph],
    make_examples: Callable[[Sequence[Graph]], list[Example]],
    settings: TrainSettings,
    progress: Progress,
) -> Iterator[str]:
    """Train in place. After each epoch, yield a line about it, with the network ready to parse."""
    encoders.prepare_for_training(network.encoder)
    scorers = [weight for name, weight in network.named_parameters() if not name.startswith("encoder.")]
    tuned = [weight for weight in network.encoder.parameters() if weight.requires_grad]
    optimiser = Optimiser([(tuned, ENCODER_RATE), (scorers, SCORER_RATE)])
    network.encoder.to(encoders.hardware()[1])

    epochs, run = settings.epochs or EPOCHS, _digest(make_examples(graphs), settings)
    done = _resume(settings.checkpoint, run, optimiser) if settings.checkpoint else 0
    if done > epochs:
        raise SettingsError(f"epochs is {epochs}, but the checkpoint has done {done} already")
    if done:
        progress.say(f"resuming from {settings.checkpoint} after epoch {done} of {epochs}")
    searches = _searches(settings)
    for epoch in range(done, epochs):
        random = np.random.default_rng([settings.seed, epoch])
        torch.manual_seed(int(random.integers(1 << 62)))
        varied = make_examples([vary(graph, random) for graph in graphs])
        varied = [varied[index] for index in random.permutation(len(varied))]
        batches = list(splitter.batches([example.words for example in varied], BATCH_PIECES))
        total = 0.0
        network.train()
        for step, index in enumerate(progress.bar(random.permutation(len(batches)), f"epoch {epoch + 1}")):
            batch = [varied[member] for member in batches[index]]
            encoded = network(splitter.pieces([example.words for example in batch]))
            loss = total_loss(network, encoded, batch, searches)
            (loss / BATCH_PIECES).backward()
            optimiser.step((epoch + (step + 0.5) / len(batches)) / epochs)
            total += loss.item()
        network.eval()
        if settings.checkpoint:
            storage.save(settings.checkpoint, CHECKPOINT, {}, Checkpoint(run, epoch + 1, optimiser.state()))
        yield f"epoch {epoch + 1} of {epochs}: loss {total / sum(len(e.words) for e in varied):.3f} a word"
    network.eval()


def _searches(settings: TrainSettings) -> list[tuple[int, ...]]:
    """Each factor must work alone, and in joint training all of them must work together."""
    factors = tuple(numbers(settings.factors))
    return [(factor,) for factor in factors] + [factors] * (settings.joint and len(factors) > 1)


def _digest(examples: Sequence[Example], settings: TrainSettings) -> str:
    """The number of epochs is left out, so that a run can be shortened or lengthened on its way."""
    chosen = [getattr(settings, name) for name in ("encoder", "factors", "order", "joint", "seed")]
    data = [[example.words, *(array.tolist() for array in example[1:])] for example in examples]
    return hashlib.sha256(json.dumps([chosen, data]).encode()).hexdigest()


def _resume(path: str, run: str, optimiser: Optimiser) -> int:
    """Return how many epochs are done. A file that belongs to anything else is never overwritten."""
    check_writable(path)
    if not Path(path).exists():
        return 0
    if storage.describe(path)["system"] != CHECKPOINT:
        raise ModelError("this is a finished model, not a checkpoint", path)
    checkpoint = storage.load(path, lambda _: Checkpoint)[1]
    if checkpoint.run != run:
        raise ModelError(
            "the checkpoint was made with other data or settings; remove it to start again", path
        )
    optimiser.restore(checkpoint.optimiser)
    return checkpoint.epochs_done
