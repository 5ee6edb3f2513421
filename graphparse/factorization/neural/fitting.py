"""The training loop, which saves its state after each epoch and resumes from it."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
import torch

from graphparse.errors import ModelError, SettingsError
from graphparse.factorization.inventory import Inventory
from graphparse.factorization.neural.casual import Typist
from graphparse.factorization.neural.examples import Example, make_examples
from graphparse.factorization.neural.hardware import narrow_products
from graphparse.factorization.neural.heads import Heads
from graphparse.factorization.neural.losses import Lesson, total_loss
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


def _with_names(stored: dict[str, Any]) -> dict[str, Any]:
    """In format 1, a checkpoint that named no arrays had Adam's for every weight."""
    adam = ["", "step", "exp_avg", "exp_avg_sq"]
    return stored | {"names": stored.get("names") or [adam] * (len(stored["optimiser"]) // len(adam))}


@dataclass(frozen=True)
class Checkpoint:
    """Random numbers are seeded anew each epoch, so this is all that the next epoch depends on."""

    migrations: ClassVar[dict[int, storage.Migration]] = {1: _with_names}

    run: str  # a digest of the settings and the training data
    epochs_done: int
    optimiser: list[np.ndarray]
    names: list[list[str]]  # of each weight's arrays in `optimiser`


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
    slot_rows = int(inventory.slot_table.first[-1])
    return {
        "shape": Shape(
            len(tag_set),
            len(inventory.categories),
            len(inventory.labels),
            tops,
            settings.order,
            slot_rows,
            grandchildren=settings.grandchildren,
            **widths,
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
    plain = make_examples(graphs, known["tag_set"], known["inventory"])
    network.frames.start_from(plain, known["inventory"].slot_table)
    optimiser, typist = network.optimiser(), Typist.of(graphs)
    lesson = Lesson(known["inventory"], numbers(settings.factors), settings.joint)
    run = _digest(plain, settings) if settings.checkpoint else ""
    done = _resume(settings.checkpoint, run, network, optimiser) if settings.checkpoint else 0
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
        steps, total = list(network.steps(examples, random)), torch.zeros(())
        network.train()
        with narrow_products():
            for step, batches in enumerate(progress.bar(steps, f"epoch {epoch + 1}")):
                done_share = (epoch + (step + 0.5) / len(steps)) / epochs
                chance = _lesson_chance(network.factor_share, done_share)
                for batch in ([examples[member] for member in members] for members in batches):
                    encoded = network([each.words for each in batch], [each.tags for each in batch])
                    loss = total_loss(network, encoded, batch, lesson if random.random() < chance else None)
                    (loss / optimiser.size).backward()
                    total = total + loss.detach()
                optimiser.step(done_share)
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
        words = sum(len(example.words) for example in examples)
        yield f"epoch {epoch + 1} of {epochs}: loss {total.item() / words:.3f} a word"
    network.eval()


def _lesson_chance(share: float, done: float) -> float:
    """The factors correct a network's other opinions, so they learn more often as those settle."""
    return share * 2 ** (4 * (1 - share) * (done - 0.5))


def stored_weights(network: Heads) -> dict[str, np.ndarray]:
    return {name: weight.detach().half().cpu().numpy() for name, weight in network.named_parameters()}


def _digest(examples: Sequence[Example], settings: TrainSettings) -> str:
    """The number of epochs is left out, so that a run can be shortened or lengthened on its way."""
    chosen = [getattr(settings, name) for name in ("encoder", "factors", "order", "joint", "seed")]
    chosen += [each for each in (settings.width, settings.grandchildren) if each]
    digest = hashlib.sha256(f"[{json.dumps(chosen)}, [".encode())
    for at, example in enumerate(examples):
        digest.update(
            (", " * (at > 0) + json.dumps([example.words, *(a.tolist() for a in example[1:4])])).encode()
        )
    digest.update(b"]]")
    return digest.hexdigest()


def _resume(path: str, run: str, network: Heads, optimiser: Optimiser) -> int:
    """Return how many epochs are done. A file that belongs to anything else is never overwritten."""
    check_writable(path)
    if not Path(path).exists():
        return 0
    card = storage.describe(path)
    if card["system"] != CHECKPOINT:
        raise ModelError("this is a finished model, not a checkpoint", path)
    checkpoint = storage.load(path, lambda _: Checkpoint)[1]
    if checkpoint.run != run:
        raise ModelError(
            "the checkpoint was made with other data or settings; remove it to start again", path
        )
    arrays = iter(checkpoint.optimiser)
    states = [{name: next(arrays) for name in names} for names in checkpoint.names]
    # Format 1 had no frames, so they start afresh.
    optimiser.restore(states, list(network.frames.parameters()) if card["format"] == 1 else [])
    return checkpoint.epochs_done
