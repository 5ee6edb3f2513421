"""The training loop, which saves its state after each epoch and resumes from it."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import torch

from graphparse.errors import ModelError, SettingsError
from graphparse.factorization.inventory import Inventory
from graphparse.factorization.neural.casual import Typist
from graphparse.factorization.neural.examples import Example, make_examples
from graphparse.factorization.neural.hardware import narrow_products
from graphparse.factorization.neural.heads import Heads
from graphparse.factorization.neural.losses import total_loss
from graphparse.factorization.neural.optimiser import Optimiser
from graphparse.factorization.neural.shape import Shape
from graphparse.factorization.scorer import grammar_of
from graphparse.factorization.search import numbers
from graphparse.files.atomic import check_writable
from graphparse.graph import Graph
from graphparse.models import storage
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import TrainSettings

CHECKPOINT = "checkpoint"  # in place of a system's name
ADAM = ["", "step", "exp_avg", "exp_avg_sq"]


@dataclass(frozen=True)
class Checkpoint:
    """Random numbers are seeded anew each epoch, so this is all that the next epoch depends on."""

    run: str  # a digest of the settings and the training data
    epochs_done: int
    optimiser: list[np.ndarray]
    names: list[list[str]] | None = None  # of each weight's arrays in `optimiser`; by default ADAM


def outline(
    corpus: Corpus, settings: TrainSettings, most: int | None = None, **widths: Any
) -> dict[str, Any]:
    """The fields of a `NeuralModel` that are known before training."""
    if corpus.tagged:
        raise SettingsError(
            "a network learns its tags from the training graphs, and takes no further tagged text"
        )
    graphs, inventory = corpus.train, Inventory.of(corpus.train, most, sorted)
    tag_set = tuple(sorted({tag for graph in graphs for tag in graph.tags or ()}))
    tops = any(graph.tops for graph in graphs)
    return {
        "shape": Shape(
            len(tag_set), len(inventory.categories), len(inventory.labels), tops, settings.order, **widths
        ),
        "factors": tuple(settings.factors),
        "tag_set": tag_set,
        "inventory": inventory,
        "grammar": grammar_of(graphs),
    }


def fit(
    network: Heads,
    graphs: Sequence[Graph],
    known: dict[str, Any],
    epochs: int,
    settings: TrainSettings,
    progress: Progress,
) -> Iterator[str]:
    """Train in place. After each epoch, yield a line about it, with the network ready to parse.

    `known` is the `outline`. The rate falls to 0, so it is the last epoch that counts.
    """
    optimiser, typist, searches = network.optimiser(), Typist.of(graphs), _searches(settings)
    plain = make_examples(graphs, known["tag_set"], known["inventory"])
    run = _digest(plain, settings) if settings.checkpoint else ""
    done = _resume(settings.checkpoint, run, optimiser) if settings.checkpoint else 0
    if done > epochs:
        raise SettingsError(f"epochs is {epochs}, but the checkpoint has done {done} already")
    if done:
        progress.say(f"resuming from {settings.checkpoint} after epoch {done} of {epochs}")
    for epoch in range(done, epochs):
        random = np.random.default_rng([settings.seed, epoch])
        torch.manual_seed(int(random.integers(1 << 62)))
        varied = {at: new for at, old in enumerate(graphs) if (new := typist.vary(old, random)) is not old}
        made = make_examples(list(varied.values()), known["tag_set"], known["inventory"])
        changed = dict(zip(varied, made, strict=True))
        examples = [changed.get(at, plain[at]) for at in random.permutation(len(plain)).tolist()]
        steps, total = list(network.steps(examples, random)), 0.0
        network.train()
        with narrow_products():
            for step, batches in enumerate(progress.bar(steps, f"epoch {epoch + 1}")):
                for batch in ([examples[member] for member in members] for members in batches):
                    encoded = network(
                        [example.words for example in batch], [example.tags for example in batch]
                    )
                    loss = total_loss(
                        network, encoded, batch, searches * (random.random() < network.factor_share)
                    )
                    (loss / optimiser.size).backward()
                    total += loss.item()
                optimiser.step((epoch + (step + 0.5) / len(steps)) / epochs)
        network.eval()
        if settings.checkpoint:
            state = optimiser.state()
            arrays = [array for each in state for array in each.values()]
            storage.save(
                settings.checkpoint,
                CHECKPOINT,
                {},
                Checkpoint(run, epoch + 1, arrays, [[*each] for each in state]),
            )
        yield f"epoch {epoch + 1} of {epochs}: loss {total / sum(len(e.words) for e in examples):.3f} a word"
    network.eval()


def stored_weights(network: Heads) -> dict[str, np.ndarray]:
    return {name: weight.detach().half().cpu().numpy() for name, weight in network.named_parameters()}


def _searches(settings: TrainSettings) -> list[tuple[int, ...]]:
    """Each factor must work alone, and in joint training all of them must work together."""
    factors = tuple(numbers(settings.factors))
    return [(factor,) for factor in factors] + [factors] * (settings.joint and len(factors) > 1)


def _digest(examples: Sequence[Example], settings: TrainSettings) -> str:
    """The number of epochs is left out, so that a run can be shortened or lengthened on its way."""
    chosen = [getattr(settings, name) for name in ("encoder", "factors", "order", "joint", "seed")]
    digest = hashlib.sha256(f"[{json.dumps(chosen)}, [".encode())
    for at, example in enumerate(examples):
        digest.update(
            (", " * (at > 0) + json.dumps([example.words, *(a.tolist() for a in example[1:])])).encode()
        )
    digest.update(b"]]")
    return digest.hexdigest()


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
    arrays = iter(checkpoint.optimiser)
    optimiser.restore(
        [
            {name: next(arrays) for name in names}
            for names in checkpoint.names or [ADAM] * len(optimiser.pairs)
        ]
    )
    return checkpoint.epochs_done
