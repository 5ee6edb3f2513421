"""The steps from the corpora to the bundled models. Each leaves files, and is skipped if they are there."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import cast

import torch

import graphparse
from eval.bundle.corpora import Corpora
from eval.bundle.integers import integer_products
from graphparse.factorization.linear.model import Model
from graphparse.factorization.neural.hardware import narrow_products
from graphparse.graph import Graph
from graphparse.models.selection import dev_scores
from graphparse.models.system import Corpus
from graphparse.parsing.parser import Parser, system_of
from graphparse.progress import Progress
from graphparse.settings import TrainSettings
from graphparse.training.distillation import distil
from graphparse.training.running import train_on

STEPS = ("teacher", "text", "labels", "default", "fast")
ENCODER, TEACHER_EPOCHS, STUDENT_EPOCHS = "FacebookAI/roberta-base", 2, 5
SHARD = 2_500  # sentences
SHARDS, FAST_SHARDS = 72, 24  # how many are labelled, and how many of those the linear model learns from
FAST_THRESHOLD, FAST_FRAMING, FAST_CHANCE = -3.5, -2.0, 0.002  # see `Pruner.narrowed`
PROGRESS = Progress(on=True)


@dataclass(frozen=True)
class Recipe:
    corpora: Corpora
    work: Path

    def path(self, model: str) -> Path:
        return self.work / f"{model}.model"

    def make(self, step: str) -> None:
        if step == "text":
            self._text()
        elif step == "labels":
            self._labels()
        elif not self.path(step).exists():
            (self._train_teacher() if step == "teacher" else self._train_student(step)).save(self.path(step))

    def _train_teacher(self) -> Parser:
        checkpoint = str(self.work / "teacher.checkpoint")
        settings = TrainSettings(encoder=ENCODER, epochs=TEACHER_EPOCHS, checkpoint=checkpoint)
        gold = self.corpora.gold
        with integer_products():
            return Parser(*train_on(gold, settings, PROGRESS))

    def _text(self) -> list[Path]:
        """In order of length, to spare padding. The longest lead, as the first batch sets the rounding."""
        if not (folder := self.work / "text").exists():
            text, draft = self.corpora.text(), self.work / "text.unfinished"
            draft.mkdir(exist_ok=True)
            for number, start in enumerate(range(0, len(text), SHARD)):
                shard = sorted(text[start : start + SHARD], key=lambda graph: -len(" ".join(graph.words)))
                graphparse.write(shard, draft / f"{number:03}.jsonl")
            draft.rename(folder)
        return sorted(folder.glob("*.jsonl"))

    def _labels(self, shards: int = SHARDS) -> list[Path]:
        """One process to each core, since a single one spends much of its time outside the threads."""
        self.make("teacher")
        targets = {source: self.work / f"labels-{source.name}" for source in self._text()[:shards]}
        spawning = multiprocessing.get_context("spawn")
        with ProcessPoolExecutor(torch.get_num_threads(), spawning, torch.set_num_threads, (1,)) as pool:
            missing = [pair for pair in targets.items() if not pair[1].exists()]
            for job in [pool.submit(_label, self.path("teacher"), *pair) for pair in missing]:
                job.result()
        return list(targets.values())

    def _train_student(self, name: str) -> Parser:
        settings = TrainSettings()
        if name == "default":
            checkpoint = str(self.work / "default.checkpoint")
            settings = TrainSettings(scorer="compact", epochs=STUDENT_EPOCHS, checkpoint=checkpoint)
        labelled = graphparse.read(self._labels(FAST_SHARDS if name == "fast" else SHARDS))
        student = distil(self.corpora.gold, labelled, _load(self.path("teacher")), settings, PROGRESS)
        return quickened(student, self.corpora.gold) if name == "fast" else student


def quickened(parser: Parser, gold: Corpus) -> Parser:
    """The linear model learns among many candidates, and then needs half as many to parse almost as well."""
    model = cast(Model, system_of(parser))
    assert model.factors.pruner is not None
    words = model.table([Graph(graph.words) for graph in gold.train])
    pruner = model.factors.pruner.narrowed(words, FAST_THRESHOLD, FAST_FRAMING, FAST_CHANCE)
    model = replace(model, factors=replace(model.factors, pruner=pruner)).calibrated(gold.dev)
    return Parser(model, parser._card | {"dev_scores": dev_scores(model, gold.dev).as_dict()})


_load = cache(graphparse.load)


def _label(teacher: Path, source: Path, target: Path) -> None:
    PROGRESS.say(f"labelling {source.name}")
    parser = _load(teacher)
    with narrow_products(), integer_products():
        graphparse.write(parser.parse_many(graphparse.read(source)), target)
