"""Carrying out one run: train, tune, and parse each set with each combination of factors."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast

from graphparse.ablation.plan import FULL, Run
from graphparse.ablation.scored_set import ScoredSet
from graphparse.ablation.stages import measure_stages
from graphparse.ablation.tuning import tune
from graphparse.factorization.linear.model import Model
from graphparse.files.atomic import atomic_write
from graphparse.io import writing
from graphparse.models import storage
from graphparse.models.selection import dev_scores
from graphparse.progress import Progress
from graphparse.training.running import train_on

Item = TypeVar("Item")


@dataclass(frozen=True)
class _RunProgress(Progress):
    """Runs share the terminal, so each names its lines, and none draws bars."""

    name: str = ""

    def say(self, line: str) -> None:
        # What training knows as dev is not the user's dev set.
        super().say(f"[{self.name}] {line.replace('dev UF', 'held-out UF')}")

    def bar(self, items: Iterable[Item], title: str, total: int | None = None) -> Iterable[Item]:
        return items


def carry_out(progress: Progress, run: Run) -> None:
    """Do the steps whose files are missing."""
    progress = _RunProgress(progress.on, run.name)
    if not run.model.is_file():
        run.model.parent.mkdir(parents=True, exist_ok=True)
        storage.save(run.model, Model.name, *_train(run, progress))
    card, model = storage.load(run.model, lambda _: Model)
    for gold in (gold for gold in run.sets if not run.has_parsed(gold)):
        progress.say(f"parsing {gold.role}")
        scored = ScoredSet(model, gold.graphs)
        run.stages(gold).parent.mkdir(exist_ok=True)
        with atomic_write(run.stages(gold)) as stream:
            stream.write(json.dumps(measure_stages(scored)).encode())
        for factors in run.combinations(gold.role):
            if not run.output(gold, factors).is_file():
                writing.write(scored.parse(card["tuning"][factors]["weights"]), run.output(gold, factors))


def _train(run: Run, progress: Progress) -> tuple[dict[str, Any], Model]:
    """The model has the weights of all three factors together. Its card has those of each combination."""
    (system, card), held_out = train_on(run.corpus, run.settings, progress), run.corpus.dev
    model = cast(Model, system)
    scored = ScoredSet(model, held_out)
    tuning: dict[str, Any] = {}
    for factors in run.combinations():
        weights, score, score_if_equal = tune(factors.split(","), scored.unlabelled_f)
        tuning[factors] = {"weights": weights, "held_out_UF": score, "held_out_UF_if_equal": score_if_equal}
        if len(weights) > 1:
            shown = ", ".join(f"{factor} {weight:.2f}" for factor, weight in weights.items())
            progress.say(f"weights {shown}: held-out UF {score:.2f}")
    full = tuple(tuning[FULL]["weights"].values())
    model = replace(model, factors=replace(model.factors, weights=full)).calibrated(held_out)
    return {**card, "dev_scores": dev_scores(model, held_out).as_dict(), "tuning": tuning}, model
