"""The options of training and parsing, with their defaults. The command line mirrors them."""

import inspect
import operator
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import Field, dataclass, fields
from numbers import Integral, Real
from typing import Any, TypedDict, TypeVar, get_args

from graphparse.errors import SettingsError

FACTORS = ("pc", "ac", "ta")
SYNTAX = ("none", "graph", "transition")
PRUNING = ("learned", "paper", "none")
# By its name in model files. Each module has `Model`, a System, and `train(corpus, settings, progress)`.
SYSTEMS = {
    "factorization": "graphparse.factorization.linear.model",
    "compact": "graphparse.factorization.compact.model",
    "neural": "graphparse.factorization.transformer",
    "shift-reduce": "graphparse.comparison.shift_reduce",
    "dependency-model": "graphparse.comparison.dependency_model",
    "frontier": "graphparse.comparison.frontier",
    "chart": "graphparse.comparison.chart",
}
SCORERS = {"linear": "factorization", "compact": "compact", "transformer": "neural"}  # and their systems
GRAMMAR_BASED = tuple(name for name, module in SYSTEMS.items() if ".comparison." in module)
CHOICES: dict[str, Sequence[Any]] = {
    "system": ("factorization", *GRAMMAR_BASED),
    "syntax": SYNTAX,
    "order": (1, 2, 3),
    "pruning": PRUNING,
    "scorer": tuple(SCORERS),
}
MAX_WORDS = 250  # longer sentences are parsed in pieces, and left out of training
MAX_BEAM = 1024  # a search's memory grows with the width times the sentence's length
MAX_ITERATIONS = 10**9  # the decoder counts them in 32 bits

Settings = TypeVar("Settings")
Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class TrainSettings:
    """The keywords of `train`, which say how to train. `None` leaves the choice to the system.

    Attributes:
        system: Which parser to train.
        factors: Which of the predicate-centric, argument-centric and tree-approximation models.
        order: The order of the two Markov models.
        syntax: The tree parser whose paths become features.
        joint: Train the factors through the joint decoder, rather than each alone as the paper does.
        epochs: Passes over the corpus.
        beam: The beam width, for parsers that have one.
        encoder: The name or folder of a pretrained encoder, for the transformer scorer.
        checkpoint: Where a network's training saves its state, and resumes from.
        seed: Equal seeds give equal models.
        supertags: Let the linear scorer see predicted categories. The paper's sees only words and tags.
        pruning: How the linear scorer prunes arcs: by a model, by tags alone as the paper does, or not.
        features: A file of templates for the linear scorer, such as `graphparse info --features` prints.
        scorer: What scores the factors: by default the paper's linear model, or else the given encoder.
        grandchildren: TA also scores each edge with the edge that enters its head.
        width: The units, each way, of the compact scorer's LSTMs.
    """

    system: str = "factorization"
    factors: Sequence[str] = FACTORS
    order: int = 2
    syntax: str = "none"
    joint: bool = True
    epochs: int | None = None
    beam: int | None = None
    encoder: str | None = None
    checkpoint: str | None = None
    seed: int = 0
    supertags: bool = True
    pruning: str = "learned"
    features: str | None = None
    scorer: str | None = None
    grandchildren: bool = False
    width: int | None = None

    def __post_init__(self) -> None:
        _convert_fields(self)
        object.__setattr__(self, "factors", choose_many("factor", self.factors, FACTORS))
        for name, known in CHOICES.items():
            choose(name, self.chosen_scorer if name == "scorer" else getattr(self, name), known)
        at_least("seed", self.seed, 0)
        at_least("epochs", self.epochs, 1)
        at_least("beam", self.beam, 1, MAX_BEAM)
        at_least("width", self.width, 1)
        if self.system != "factorization":
            for name in ("factors", "order", "syntax", "joint", "encoder", "grandchildren"):
                if getattr(self, name) != getattr(TrainSettings, name):
                    raise SettingsError(
                        f"{name} is a setting of the factorization parser, not of {self.system}"
                    )
        elif self.beam is not None and self.syntax != "transition":
            raise SettingsError("the factorization parser has a beam only with the syntax 'transition'")
        if self.chosen_scorer != "linear" and self.system != "factorization":
            raise SettingsError(f"scorer is a setting of the factorization parser, not of {self.system}")
        if (self.encoder is None) == (self.chosen_scorer == "transformer"):
            raise SettingsError("an encoder and the transformer scorer go together")
        if self.chosen_scorer != "linear" and self.syntax != "none":
            raise SettingsError(
                f"{'an encoder' if self.encoder else 'the compact scorer'} takes no syntax features"
            )
        if self.chosen_scorer == "linear" and self.checkpoint is not None:
            raise SettingsError("only training with an encoder or the compact scorer keeps a checkpoint")
        for name in ("supertags", "pruning", "features"):
            linear = self.system == "factorization" and self.chosen_scorer == "linear"
            if not linear and getattr(self, name) != getattr(TrainSettings, name):
                raise SettingsError(f"{name} is a setting of the factorization parser's linear scorer")
        if self.width is not None and self.chosen_scorer != "compact":
            raise SettingsError("width is a setting of the compact scorer")
        if self.grandchildren and "ta" not in self.factors:
            raise SettingsError("grandchildren are scored by the factor ta, which factors leaves out")
        if self.pruning != "learned" and self.order > 2:
            raise SettingsError("order 3 needs the learned pruning, or its windows would not fit in memory")

    @property
    def chosen_scorer(self) -> str:
        return self.scorer or ("transformer" if self.encoder else "linear")


class TrainKeywords(TypedDict, total=False):
    """The fields of `TrainSettings`, as a type checker should see them in a call."""

    system: str
    factors: str | Sequence[str]
    order: int
    syntax: str
    joint: bool
    epochs: int | None
    beam: int | None
    encoder: str | os.PathLike[str] | None
    checkpoint: str | os.PathLike[str] | None
    seed: int
    supertags: bool
    pruning: str
    features: str | os.PathLike[str] | None
    scorer: str | None
    grandchildren: bool
    width: int | None


@dataclass(frozen=True)
class ParseOptions:
    """The keywords that say how to parse. `None` leaves the choice to the model.

    Attributes:
        factors: Decode with only these of the model's factors.
        retag: Ignore the input's tags.
        use_trees: Take syntax features from the input's trees, not from the model's tree parser.
        max_iterations: When dual decomposition gives up on a sentence.
        exact: Hand the sentences that it gives up on to an integer program.
        time_limit: Seconds that the integer program may spend on each.
        probabilities: Give each arc its chance of being right.
        explain: Give each arc its factors' scores and its heaviest features.
        beam: The beam width of a shift-reduce CCG parser.
        nbest: List up to so many derivations, best first, under `extra["nbest"]`.
        beta: Give a CCG parser the categories that are at least this share as likely as a word's best.
        cutoff: The chart parser closes a word's cells above this probability; 1 closes none.
        threshold: The frontier parser drops partial derivations that score no higher; -inf drops none.
        extra_factors: Factors of your own, or functions that make one for a Graph. Only from Python.
        derivations: Find a CCG derivation, and take the categories and arcs from it.
        roots: The categories that a derivation may have at its root, as in "S[dcl]|NP".
        use_categories: Keep the input's categories, but for "_". It implies derivations, unless that is off.
        multitags: List each word's categories that are at least this share as likely as its best.
    """

    factors: Sequence[str] | None = None
    retag: bool = False
    use_trees: bool = False
    max_iterations: int = 200
    exact: bool = False
    time_limit: float = 10.0
    probabilities: bool = False
    explain: bool = False
    beam: int | None = None
    nbest: int | None = None
    beta: float | None = None
    cutoff: float | None = None
    threshold: float | None = None
    extra_factors: Sequence[Any] = ()
    derivations: bool | None = None
    roots: Sequence[str] | None = None
    use_categories: bool = False
    multitags: float | None = None

    def __post_init__(self) -> None:
        _convert_fields(self)
        if self.factors is not None:
            object.__setattr__(self, "factors", choose_many("factor", self.factors, FACTORS))
        several = isinstance(self.extra_factors, Iterable) and not isinstance(self.extra_factors, str)
        object.__setattr__(
            self, "extra_factors", tuple(self.extra_factors) if several else (self.extra_factors,)
        )
        if self.exact and self.extra_factors:
            raise SettingsError("the integer program behind exact cannot take extra_factors")
        if self.roots is not None:
            object.__setattr__(self, "roots", _categories(self.roots))
        if self.extra_factors and self.derives:
            raise SettingsError("the search for derivations cannot take extra_factors")
        at_least("max_iterations", self.max_iterations, 1, MAX_ITERATIONS)
        at_least("beam", self.beam, 1, MAX_BEAM)
        at_least("nbest", self.nbest, 1, MAX_BEAM)
        for name, share in (("beta", self.beta), ("multitags", self.multitags)):
            if share is not None and not 0 < share <= 1:
                raise SettingsError(f"{name} must be above 0 and at most 1, not {share!r}")
        if self.cutoff is not None and not 0 <= self.cutoff <= 1:
            raise SettingsError(f"cutoff must be from 0 to 1, not {self.cutoff!r}")
        if self.threshold is not None and not self.threshold < float("inf"):
            raise SettingsError(f"threshold must be a number or -inf, not {self.threshold!r}")
        if not self.time_limit > 0:
            raise SettingsError(f"time_limit must be above 0, not {self.time_limit!r}")

    @property
    def derives(self) -> bool:
        """Whether derivations are asked for, by name or by an option that steers them."""
        wanted = self.use_categories if self.derivations is None else self.derivations
        return bool(wanted or self.nbest or self.roots)

    def changed(self) -> set[str]:
        """The options that are not at their defaults."""
        return {field.name for field in fields(self) if getattr(self, field.name) != field.default}


class ParseKeywords(TypedDict, total=False):
    """The fields of `ParseOptions`, as a type checker should see them in a call."""

    factors: str | Sequence[str] | None
    retag: bool
    use_trees: bool
    max_iterations: int
    exact: bool
    time_limit: float
    probabilities: bool
    explain: bool
    beam: int | None
    nbest: int | None
    beta: float | None
    cutoff: float | None
    threshold: float | None
    extra_factors: Any
    derivations: bool | None
    roots: str | Sequence[str] | None
    use_categories: bool
    multitags: float | None


def lists_keywords(settings: type) -> Callable[[Function], Function]:
    """Add the fields of a class of settings to the docstring of a function that takes them, for `help`."""
    attributes = (inspect.getdoc(settings) or "").partition("Attributes:\n")[2]

    def decorate(function: Function) -> Function:
        own = inspect.getdoc(function)
        function.__doc__ = f"{own}\n\nKeyword Args:\n{attributes}"
        return function

    return decorate


def kind_of(field: Field) -> Any:
    """The type of a setting, less `None`."""
    return (get_args(field.type) or (field.type,))[0]


# Each gives a plain value that a model's card can hold, or None, or raises.
_CONVERSIONS: dict[type, tuple[str, Callable[[Any], Any]]] = {
    bool: ("True or False", lambda value: {0: False, 1: True}.get(value)),
    int: ("a whole number", lambda value: None if isinstance(value, bool) else int(operator.index(value))),
    float: ("a number", lambda value: float(value) if isinstance(value, Real) else None),
    str: ("a name", lambda value: os.fsdecode(value) or None),
}


def _convert_fields(settings: Any) -> None:
    """Accept numpy's numbers, and paths. `None` is allowed only where it is the default."""
    for field in fields(settings):
        value = getattr(settings, field.name)
        if value is field.default or field.name in ("factors", "extra_factors", "roots"):
            continue
        expected, convert = _CONVERSIONS[kind_of(field)]
        try:
            converted = convert(value)
        except TypeError:
            converted = None
        if converted is None:
            raise SettingsError(f"{field.name} must be {expected}, not {value!r}")
        object.__setattr__(settings, field.name, converted)


def from_keywords(kind: type[Settings], keywords: Mapping[str, Any]) -> Settings:
    for name in keywords:
        choose("option", name, [field.name for field in fields(kind)])  # type: ignore[arg-type]
    return kind(**keywords)


def choose(what: str, value: object, known: Sequence[object]) -> None:
    if value not in known:
        raise SettingsError(f"unknown {what} {value!r}; choose from {', '.join(map(str, known))}")


def choose_many(what: str, given: str | Sequence[str], known: Sequence[str]) -> tuple[str, ...]:
    """Read "pc,ac" or ["pc", "ac"] as a tuple in the order of `known`."""
    names = given.replace("+", ",").split(",") if isinstance(given, str) else given
    names = [str(name).strip().lower() for name in (names if isinstance(names, Iterable) else [names])]
    for name in names or [""]:
        choose(what, name, known)
    return tuple(name for name in known if name in names)


def _categories(given: Any) -> tuple[str, ...]:
    """Read "S[dcl]|NP", "S[dcl],NP" or ["S[dcl]", "NP"]."""
    names = given.replace("|", " ").replace(",", " ").split() if isinstance(given, str) else given
    names = tuple(names) if isinstance(names, Iterable) else ()
    if not names or not all(isinstance(name, str) for name in names):
        raise SettingsError(f"roots must be one or more categories, such as 'S[dcl]|NP', not {given!r}")
    return names


def at_least(name: str, value: int | None, least: int, most: int | None = None) -> None:
    if value is not None and not (isinstance(value, Integral) and int(value) >= least):
        raise SettingsError(f"{name} must be a whole number from {least} up, not {value!r}")
    if value is not None and most is not None and value > most:
        raise SettingsError(f"{name} may be at most {most:,}, not {value:,}")


USUAL = ParseOptions()
