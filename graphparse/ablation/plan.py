"""What an ablation trains and parses, and where each result is kept.

A result's path holds a digest of all that it depends on. So a file that exists is a finished step, and
the results of other data, settings or code are never met.
"""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from pathlib import Path

import graphparse
import treeconv
from graphparse.errors import warn
from graphparse.graph import Graph
from graphparse.models.system import Corpus
from graphparse.settings import FACTORS, SYNTAX, TrainSettings, at_least, choose_many
from graphparse.training.corpora import HELD_OUT_MOST, fingerprint, usable, with_arcs

COMBINATIONS = tuple(",".join(some) for size in (1, 2, 3) for some in combinations(FACTORS, size))
FULL = COMBINATIONS[-1]
HOLD_OUT_ONE_IN = 10


@dataclass(frozen=True)
class AblationSettings:
    """`order`, `epochs` and `seed` are those of `TrainSettings`. `jobs` is by default the number of cores."""

    syntax: Sequence[str] = SYNTAX
    order: int = TrainSettings.order
    epochs: int | None = None
    seed: int = TrainSettings.seed
    jobs: int | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "syntax", choose_many("syntax", self.syntax, SYNTAX))
        at_least("jobs", self.jobs, 1)
        self.trainings()

    def trainings(self) -> list[TrainSettings]:
        """Separate training with each syntax, then joint training with the first."""
        plans = [*((syntax, False) for syntax in self.syntax), (self.syntax[0], True)]
        return [
            TrainSettings(syntax=syntax, joint=joint, order=self.order, epochs=self.epochs, seed=self.seed)
            for syntax, joint in plans
        ]


@dataclass(frozen=True)
class GoldSet:
    """The sentences that rows are scored on, as the user gave them."""

    role: str  # "dev" or "test"
    graphs: list[Graph]
    digest: str


@dataclass(frozen=True)
class Run:
    """One model to train, and the sets to parse with it."""

    settings: TrainSettings
    corpus: Corpus  # its `dev` is held out from the training data
    sets: tuple[GoldSet, ...]
    root: Path
    digest: str

    @property
    def name(self) -> str:
        return self.settings.syntax + "-joint" * self.settings.joint

    @property
    def model(self) -> Path:
        return self.root / "runs" / f"{self.name}-{self.digest}" / "parser.model"

    def combinations(self, role: str = "dev") -> tuple[str, ...]:
        return COMBINATIONS if role == "dev" and not self.settings.joint else (FULL,)

    def output(self, gold: GoldSet, factors: str) -> Path:
        return self._folder(gold) / f"{factors.replace(',', '+')}.jsonl"

    def stages(self, gold: GoldSet) -> Path:
        """The accuracy of the stages that come before decoding."""
        return self._folder(gold) / "stages.json"

    def has_parsed(self, gold: GoldSet) -> bool:
        outputs = (self.output(gold, factors) for factors in self.combinations(gold.role))
        return all(path.is_file() for path in (self.stages(gold), *outputs))

    def is_done(self) -> bool:
        return self.model.is_file() and all(map(self.has_parsed, self.sets))

    def _folder(self, gold: GoldSet) -> Path:
        return self.model.parent / f"{gold.role}-{gold.digest}"


def make_runs(corpora: Mapping[str, Iterable[Graph]], root: Path, settings: AblationSettings) -> list[Run]:
    """Read and check the corpora. Nothing is written."""
    training = with_arcs(usable(corpora["train"]), "training")
    given = {role: with_arcs(list(corpora[role]), role) for role in ("dev", "test") if role in corpora}
    sets = tuple(GoldSet(role, graphs, _digest(graphs)) for role, graphs in given.items())
    known = set(map(fingerprint, training))
    for role, graphs in given.items():
        if 2 * (seen := sum(fingerprint(graph) in known for graph in graphs)) > len(graphs):
            warn(f"{seen:,} of the {len(graphs):,} {role} sentences are also in the training corpus")
    corpus, inputs = hold_out(training), _digest([*training, *_source_code()])
    return [Run(each, corpus, sets, root, _digest([inputs, each])) for each in settings.trainings()]


def hold_out(graphs: list[Graph]) -> Corpus:
    """Set aside the last sentences to make every choice on, without their tags, which are then predicted."""
    annotated = [number for number, graph in enumerate(graphs) if graph.arcs]
    count = min(len(annotated) // HOLD_OUT_ONE_IN, HELD_OUT_MOST)
    if count:
        kept, held_out = graphs[: annotated[-count]], graphs[annotated[-count] :]
    else:
        warn("there are too few sentences to hold any out, so weights are tuned on those that are trained on")
        kept = held_out = graphs
    return Corpus(kept, [replace(graph, tags=None) for graph in held_out])


def _source_code() -> list[bytes]:
    """The code behind a run, since a researcher may edit a feature and ablate again into the same folder."""
    packages = [Path(package.__path__[0]) for package in (graphparse, treeconv)]
    paths = [path for package in packages for path in sorted(package.rglob("*.py"))]
    return [path.read_bytes() for path in paths if path.parent.name not in ("cli", "report")]


def _digest(items: Iterable[object]) -> str:
    digest = hashlib.sha256()
    for item in items:
        digest.update(ascii(item).encode())
    return digest.hexdigest()[:12]
