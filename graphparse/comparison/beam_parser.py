"""The parser and the training loop behind both `shift_reduce` and `dependency_model`.

They differ in which derivations count as right, and in whether dependencies have features.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import ClassVar, NamedTuple, TypeVar

import numpy as np

from graphparse.comparison.distances import landmarks_of
from graphparse.comparison.forest import OracleForest
from graphparse.comparison.front_end import BETA, OPTIONS, FrontEnd, Treebank, train_front_end
from graphparse.comparison.oracle import make_oracle
from graphparse.comparison.transitions import (
    ACTIONS_PER_WORD,
    DEPENDENCY_FIELDS,
    DEPENDENCY_NODES,
    FIELDS,
    NODES,
    Actions,
    Machine,
    dependencies_of,
    search,
)
from graphparse.derivations.grammar import Grammar
from graphparse.derivations.multitags import Multitags
from graphparse.derivations.output import Analysis, set_analyses
from graphparse.derivations.signs import Steps, compile_steps, make_signs
from graphparse.errors import InputError
from graphparse.graph import Graph
from graphparse.learning.beam import ACTION, PARENT, Beam, make_beam, outputs, violation
from graphparse.learning.learner import Learner, table_size
from graphparse.learning.model import Linear, Weigher, check_model
from graphparse.learning.templates import Events
from graphparse.learning.words import Words
from graphparse.models.selection import best_epoch
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import MAX_BEAM, ParseOptions, TrainSettings

RATE, DAMPING, MARGIN, TRUST = 0.1, 1.0, 4.0, 0.5
FRAGMENTS = -1e4  # so that any spanning analysis beats them
_NO_FOREST = OracleForest(np.empty((0, 4), np.int32), *(np.empty(0, kind) for kind in "ii?ii"))


@dataclass(frozen=True, eq=False)
class BeamParser:
    front_end: FrontEnd
    beam: int
    trust: float  # the weight of the supertagger's log odds in a shift's score
    states: Linear
    dependencies: Linear | None

    name = ""  # set by each subclass
    options: ClassVar[frozenset[str]] = OPTIONS | {"beam"}

    def __post_init__(self) -> None:
        if not (0 < self.beam <= MAX_BEAM and 0 <= self.trust < np.inf):
            raise ValueError("the beam width or the supertagger's weight is out of range")
        check_model(self.states, self.actions.width, FIELDS, NODES)
        if self.dependencies is not None:
            check_model(self.dependencies, 1, DEPENDENCY_FIELDS, DEPENDENCY_NODES)

    @cached_property
    def actions(self) -> Actions:
        return Actions.of(self.front_end.grammar)

    @cached_property
    def steps(self) -> Steps:
        return Steps.none() if self.dependencies is None else compile_steps(self.front_end.grammar)

    @property
    def tag_set(self) -> Sequence[str]:
        return self.front_end.tagger.tags

    def check(self, options: ParseOptions) -> None:
        """Any values that `ParseOptions` accepts will do."""

    def annotate(self, graphs: list[Graph], options: ParseOptions) -> None:
        if not graphs:
            return
        words, candidates = self.front_end.read(graphs, options.beta or BETA, options)
        beam = make_beam(options.beam or self.beam, _most_actions(words), len(FIELDS), options.nbest or 1)
        machine, oracle = self.machine(graphs, words, candidates, beam), make_oracle(0, [])
        grammar = self.front_end.grammar
        for graph, (root, stop) in zip(graphs, pairwise(words.starts.tolist()), strict=True):
            search(machine, beam, root + 1, stop, _NO_FOREST, oracle)
            ranked = [
                Analysis.of(graph.words, score, grammar.derivation(beam.links[path[:-1], ACTION].tolist()))
                for score, path in outputs(beam)
            ]
            set_analyses(graph, ranked, bool(options.nbest))

    def machine(self, graphs: Sequence[Graph], words: Words, candidates: Multitags, beam: Beam) -> Machine:
        states = dependencies = Weigher.of(self.states, FIELDS, words)
        signs, landmarks = make_signs(0, ()), np.empty((0, 2), np.int32)
        if self.dependencies is not None:
            dependencies = Weigher.of(self.dependencies, DEPENDENCY_FIELDS, words)
            signs = make_signs(len(beam.links), (graph.words for graph in graphs), len(DEPENDENCY_FIELDS))
            landmarks = landmarks_of(graphs, words, self.tag_set)
        return Machine(
            self.front_end.grammar.tables,
            self.actions,
            candidates,
            float(self.trust),
            0.0 if beam.training else FRAGMENTS,
            states,
            dependencies,
            self.steps,
            signs,
            landmarks,
        )


def _most_actions(words: Words) -> int:
    return ACTIONS_PER_WORD * int(np.diff(words.starts).max())


Trained = TypeVar("Trained", bound=BeamParser)


class Recipe(NamedTuple):
    """What sets one beam parser's training apart."""

    forest: Callable[[Graph, Grammar], OracleForest | None]
    templates: tuple[str, ...]
    dependency_templates: tuple[str, ...]
    beam: int
    epochs: int


def train_beam_parser(
    kind: type[Trained], recipe: Recipe, corpus: Corpus, settings: TrainSettings, progress: Progress
) -> Trained:
    random = np.random.default_rng(settings.seed)
    front_end, treebank = train_front_end(corpus, random, progress)
    recipe = recipe._replace(beam=settings.beam or recipe.beam, epochs=settings.epochs or recipe.epochs)
    return best_epoch(_epochs(kind, recipe, front_end, treebank, random, progress), corpus.dev, progress)


def _forests(
    recipe: Recipe, graphs: list[Graph], grammar: Grammar, progress: Progress
) -> dict[int, OracleForest]:
    found = (recipe.forest(graph, grammar) for graph in progress.bar(graphs, "oracle forests"))
    forests = {sentence: forest for sentence, forest in enumerate(found) if forest is not None}
    if not forests:
        raise InputError("no training sentence has a derivation that spans it")
    progress.say(
        f"sentences skipped for an empty oracle forest: {len(graphs) - len(forests):,} of {len(graphs):,}"
    )
    return forests


def _epochs(
    kind: type[Trained],
    recipe: Recipe,
    front_end: FrontEnd,
    treebank: Treebank,
    random: np.random.Generator,
    progress: Progress,
) -> Iterator[Trained]:
    """Yield the averaged model after each pass."""
    words, size = treebank.words, len(treebank.words.nodes)
    forests = _forests(recipe, treebank.graphs, front_end.grammar, progress)
    states = Learner(
        recipe.templates, Actions.of(front_end.grammar).width, table_size(size, 64, 1 << 25), RATE, DAMPING
    )
    arcs = None
    if recipe.dependency_templates:
        arcs = Learner(recipe.dependency_templates, 1, table_size(size, 16, 1 << 23), RATE, DAMPING)
    model = kind(front_end, recipe.beam, TRUST, states.model, arcs.model if arcs else None)
    beam = make_beam(recipe.beam, _most_actions(words), len(FIELDS), margin=MARGIN)
    machine, oracle = model.machine(*treebank, beam), make_oracle(len(beam.links), list(forests.values()))
    events, starts = Events(FIELDS, beam.states, words), words.starts.tolist()
    for epoch in range(1, recipe.epochs + 1):
        for sentence in progress.bar(random.permutation(list(forests)).tolist(), f"epoch {epoch}"):
            search(machine, beam, starts[sentence] + 1, starts[sentence + 1], forests[sentence], oracle)
            items, changes = violation(beam)
            states.update(
                events, beam.links[items, PARENT], model.actions.outputs[beam.links[items, ACTION]], changes
            )
            if arcs:
                made, counts = dependencies_of(machine, beam, items)
                arcs.follow(Events(DEPENDENCY_FIELDS, made, words), np.repeat(changes, counts))
        yield replace(model, states=states.averaged(), dependencies=arcs.averaged() if arcs else None)
