"""What an ablation trains and parses, and where each result is kept.

A result's path holds a digest of all that it depends on. So a file that exists is a finished step, and
the results of other data, settings or code are never met.
"""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations, product
from pathlib import Path
from typing import Any, TypedDict

import graphparse
import treeconv
from graphparse.errors import SettingsError, warn
from graphparse.factorization.linear.features import features_for, read_features
from graphparse.files.atomic import PathLike
from graphparse.graph import Graph
from graphparse.models.system import Corpus
from graphparse.settings import FACTORS, SYNTAX, TrainSettings, at_least, choose, choose_many
from graphparse.training.corpora import HELD_OUT_MOST, fingerprint, usable, with_arcs

COMBINATIONS = tuple(",".join(some) for size in (1, 2, 3) for some in combinations(FACTORS, size))
FULL = COMBINATIONS[-1]
HOLD_OUT_ONE_IN = 10
SHARED = ("epochs", "seed", "pruning", "features", "grandchildren")  # the same at each point of the grid


@dataclass(frozen=True)
class AblationSettings:
    """What to ablate. `syntax`, `order` and `supertags` are the grid's axes, and take one value or several.

    Attributes:
        syntax: The tree parsers whose paths become features, of "none", "graph" and "transition".
        order: The orders of the two Markov models, of 1, 2 and 3.
        epochs: Passes over the corpus; by default from its size.
        seed: Equal seeds give equal results.
        jobs: Models to train at once; None for one a core. More than one start processes, which may import
            the calling script, so it needs a `__main__` guard.
        supertags: Whether the models see predicted categories. The paper's see only words and tags.
        seeds: How often each model is trained, with the seeds from `seed` up.
        pruning: How arcs are pruned: "learned", "paper" or "none".
        features: A file of templates, such as `graphparse info --features` prints.
        joint: Add a jointly trained model with the first syntax.
        leave_out: Add the grid's first model without each group of templates in turn.
        grandchildren: TA also scores each edge with the edge that enters its head.
    """

    syntax: Any = SYNTAX
    order: Any = TrainSettings.order
    epochs: int | None = None
    seed: int = TrainSettings.seed
    jobs: int | None = 1
    supertags: Any = TrainSettings.supertags
    seeds: int = 1
    pruning: str = TrainSettings.pruning
    features: PathLike | None = None
    joint: bool = True
    leave_out: bool = False
    grandchildren: bool = TrainSettings.grandchildren

    def __post_init__(self) -> None:
        object.__setattr__(self, "syntax", choose_many("syntax", self.syntax, SYNTAX))
        for name in ("order", "supertags"):
            object.__setattr__(self, name, _axis(name, getattr(self, name)))
        at_least("jobs", self.jobs, 1)
        at_least("seeds", 0 if self.seeds is None else self.seeds, 1)
        for name in ("joint", "leave_out"):
            choose(f"value of {name}", getattr(self, name), (True, False))
        self.grid()

    def grid(self) -> list[TrainSettings]:
        """The models of the first seed: separate training with each syntax, then joint training."""
        plans = [(syntax, False) for syntax in self.syntax] + [(self.syntax[0], True)] * bool(self.joint)
        shared = {name: getattr(self, name) for name in SHARED}
        return [
            TrainSettings(syntax=syntax, joint=joint, order=order, supertags=supertags, **shared)
            for supertags, order, (syntax, joint) in product(self.supertags, self.order, plans)
        ]

    def as_dict(self) -> dict[str, Any]:
        """What the results depend on, as JSON values. An `order` or `supertags` that is no axis is bare."""
        first = self.grid()[0]
        chosen = {name: getattr(first, name) for name in SHARED}
        axes = {"order": self.order, "supertags": self.supertags}
        return {
            "syntax": list(self.syntax),
            **{name: list(values) if values[1:] else values[0] for name, values in axes.items()},
            **chosen,
            "seeds": int(self.seeds),
            "joint": bool(self.joint),
            "leave_out": bool(self.leave_out),
        }


class AblationKeywords(TypedDict, total=False):
    """The fields of `AblationSettings`, as a type checker should see them in a call."""

    syntax: str | Sequence[str]
    order: int | str | Iterable[int]
    epochs: int | None
    seed: int
    jobs: int | None
    supertags: bool | Iterable[bool]
    seeds: int
    pruning: str
    features: PathLike | None
    joint: bool
    leave_out: bool
    grandchildren: bool


def _axis(name: str, given: Any) -> tuple[Any, ...]:
    """The distinct values, each as `TrainSettings` takes it. Orders may come as "1,2"."""
    if isinstance(given, str):
        given = [int(value) if value.strip().isdecimal() else value for value in given.split(",")]
    values = list(given) if isinstance(given, Iterable) else [given]
    if not values:
        raise SettingsError(f"{name} needs at least one value")
    return tuple(dict.fromkeys(getattr(TrainSettings(**{name: value}), name) for value in values))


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
    left_out: str | None = None  # a group of templates

    @property
    def name(self) -> str:
        chosen = self.settings
        marks = {
            chosen.syntax: True,
            "joint": chosen.joint,
            "no-supertags": not chosen.supertags,
            f"order{chosen.order}": chosen.order != TrainSettings.order,
            f"without-{(self.left_out or '')[:40]}": self.left_out,
            f"seed{chosen.seed}": chosen.seed,
        }
        return "-".join(mark for mark, applies in marks.items() if applies)

    @property
    def model(self) -> Path:
        return self.root / "runs" / f"{self.name}-{self.digest}" / "parser.model"

    def combinations(self, role: str = "dev") -> tuple[str, ...]:
        return COMBINATIONS if role == "dev" and not (self.settings.joint or self.left_out) else (FULL,)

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
    trainings = _trainings(settings)
    training = with_arcs(usable(corpora["train"]), "training")
    given = {role: list(corpora[role]) for role in ("dev", "test") if role in corpora}
    for role, graphs in given.items():
        if not all(isinstance(graph, Graph) for graph in graphs):
            raise TypeError(f"the {role} corpus must be Graph objects, or paths")
        with_arcs(graphs, role)
    sets = tuple(GoldSet(role, graphs, _digest(graphs)) for role, graphs in given.items())
    known = set(map(fingerprint, training))
    for role, graphs in given.items():
        if 2 * (seen := sum(fingerprint(graph) in known for graph in graphs)) > len(graphs):
            warn(f"{seen:,} of the {len(graphs):,} {role} sentences are also in the training corpus")
    corpus, inputs = hold_out(training), _digest([*training, *_source_code()])
    return [
        Run(each, corpus, sets[:1] if group else sets, root, _digest([inputs, each]), group)
        for each, group in trainings
    ]


def _trainings(settings: AblationSettings) -> list[tuple[TrainSettings, str | None]]:
    """Each model's settings, which hold the text of its templates, and the group that it lacks."""
    grid = settings.grid()
    features = read_features(grid[0].features)
    plans: list[tuple[TrainSettings, str | None]] = [
        (replace(each, features=features.text()), None) for each in grid
    ]
    for each, _ in plans:
        features_for(each)
    if settings.leave_out:
        groups = features.used(grid[0]).groups()
        if len(groups) < 2:
            raise SettingsError("to leave out each group of templates in turn, there must be two or more")
        plans += [(replace(grid[0], features=features.without(group).text()), group) for group in groups]
    return [
        (replace(each, seed=each.seed + step), group)
        for step in range(settings.seeds)
        for each, group in plans
    ]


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
