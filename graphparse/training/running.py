"""Training whichever system the settings name, and writing its card."""

from dataclasses import asdict, replace
from importlib import import_module
from typing import Any

from graphparse import __version__
from graphparse.models.selection import dev_scores
from graphparse.models.system import Corpus, System
from graphparse.progress import Progress
from graphparse.settings import SCORERS, SYSTEMS, TrainSettings
from graphparse.training.corpora import size_of


def train_on(
    corpus: Corpus, settings: TrainSettings, progress: Progress, **sizes: dict[str, int]
) -> tuple[System, dict[str, Any]]:
    sizes = {
        "train": size_of(corpus.train),
        **sizes,
        "dev": size_of(corpus.dev),
        "tagged": size_of(corpus.tagged),
    }
    progress.say("training on {sentences:,} sentences, {words:,} words".format(**sizes["train"]))
    name = SCORERS[settings.chosen_scorer] if settings.system == "factorization" else settings.system
    system = import_module(SYSTEMS[name]).train(corpus, settings, progress)
    card = {
        "version": __version__,
        "settings": {**asdict(replace(settings, checkpoint=None)), "factors": list(settings.factors)},
        "corpora": {name: size for name, size in sizes.items() if size["sentences"]},
        "dev_scores": dev_scores(system, corpus.dev).as_dict(),
    }
    return system, card
