"""The factorization parser from end to end, whatever the scorer: score, search, label, calibrate, write."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar, Self, cast

import numpy as np

from graphparse.decoding.problem import Solution
from graphparse.derivations.constraints import check_roots, warn_of_free_words
from graphparse.derivations.output import set_multitags
from graphparse.errors import SettingsError
from graphparse.factorization import constraints
from graphparse.factorization.arcs import gold_keys, problem_over
from graphparse.factorization.chances import Chances
from graphparse.factorization.confidence import Calibration, right_arcs
from graphparse.factorization.constraints import Constraints
from graphparse.factorization.derivations import Agreement, Deriver, Gains, framed, pinned
from graphparse.factorization.explanation import explanations
from graphparse.factorization.inventory import Labelling
from graphparse.factorization.scorer import Reading, Scored, Scorer
from graphparse.factorization.search import numbers, search, search_with_extra
from graphparse.graph import Arc, Graph
from graphparse.models.batching import BATCH_WORDS, batches
from graphparse.models.selection import unparsed
from graphparse.settings import USUAL, ParseOptions


class Pipeline(Scorer):
    """Makes a `System` of a dataclass that is a `Scorer`."""

    options: ClassVar[frozenset[str]] = frozenset(
        ("factors", "max_iterations", "exact", "time_limit", "probabilities", "constraints", "extra_factors")
    ) | {"derivations", "nbest", "roots", "use_categories", "multitags"}
    agreement: ClassVar[Agreement] = Agreement(odds=0.55, factors=0.0, decoded=0.6, stray=8.0, bonus=0.6)

    @property
    def scores_categories(self) -> bool:
        return bool(self.classes.categories)

    @cached_property
    def deriver(self) -> Deriver:
        """Built on first use, so that parsing without derivations never touches the grammar."""
        if self.grammar is None:
            raise SettingsError(
                "the model has no grammar to make derivations with; it takes one that this release has "
                "trained on CCG derivations, with supertags"
            )
        return Deriver.of(self.grammar, self.classes.categories)

    def check(self, options: ParseOptions) -> None:
        if missing := [factor for factor in options.factors or () if factor not in self.trained_factors]:
            trained = ",".join(self.trained_factors)
            raise SettingsError(f"the model was trained with {trained}, not with {','.join(missing)}")
        if options.multitags and not self.scores_categories:
            raise SettingsError("multitags needs a model that was trained on categories, with supertags")
        if options.use_categories and not (options.derives or self.classes.categories):
            raise SettingsError("use_categories needs a model that was trained on categories")
        if options.derives:
            check_roots(self.deriver.grammar, options.roots or ())

    def check_constraints(self, graph: Graph, options: ParseOptions) -> None:
        """Raise InputError if no graph could obey them. With derivations, only the search can tell."""
        constraints.check(self.classes, graph, options.use_categories and not options.derives)

    def annotate(self, graphs: list[Graph], options: ParseOptions) -> None:
        """A sentence is parsed under its `require` and `forbid` only if it breaks them when it is free.

        So those that it obeys anyway change nothing, though they would change how a search prunes.
        """
        constrained = [(graph, replace(graph)) for graph in graphs if graph.require or graph.forbid]
        for graph, _ in constrained:
            graph.require = graph.forbid = None
        self._parse(graphs, options)
        broken = []
        for graph, given in constrained:
            graph.require, graph.forbid = given.require, given.forbid
            if not constraints.is_obeyed(graph):
                graph.tags, graph.categories = given.tags, given.categories
                broken.append(graph)
        if broken:
            self._parse(broken, options)

    def _parse(self, graphs: Sequence[Graph], options: ParseOptions) -> None:
        if options.use_categories and not options.derives:
            warn_of_free_words(self.classes.categories, graphs)
        for reading in self.read(graphs, options.use_trees):
            members = [graphs[member] for member in reading.members]
            if options.multitags:
                set_multitags(members, self.classes.categories, reading.category_scores(), options.multitags)
            scored = self.scored(reading, options, members)
            if options.derives:
                self._derive(members, scored, options)
            else:
                self.finish(members, scored, options)

    def score(self, graphs: Sequence[Graph], options: ParseOptions = USUAL) -> Iterator[Scored]:
        return (self.scored(reading, options) for reading in self.read(graphs, options.use_trees))

    def scored(self, reading: Reading, options: ParseOptions, graphs: Sequence[Graph] = ()) -> Scored:
        """Under the constraints of the reading's `graphs`, if they are given."""
        if any(
            graph.require or graph.forbid or (options.use_categories and graph.categories) for graph in graphs
        ):
            bounds = Constraints.of(self.classes, reading.starts, graphs, options.use_categories)
            reading, problem = reading.within(bounds), bounds.problem(reading.candidates, self.order)
        else:
            problem = problem_over(reading.candidates, reading.starts, self.order)
        return reading.score(problem, numbers(options.factors or self.usual_factors), options.derives)

    def finish(
        self, graphs: Sequence[Graph], scored: Scored, options: ParseOptions
    ) -> tuple[Solution, Labelling]:
        """Decode and label a batch, and set the graphs of its members."""
        reading, problem, active = scored.reading, scored.problem, options.factors or self.usual_factors
        scored, solution = search_with_extra(scored, graphs, self.classes.categories, active, options)
        labelling = reading.label(scored, solution)
        chances = None
        if options.probabilities and self.calibration:
            usual = scored
            if set(active) != set(self.usual_factors):  # the calibration was fitted on their scores
                usual = self.scored(reading, replace(options, factors=None), graphs)
            chances = self.calibration(reading.evidence(usual, solution, labelling))
        extras = explanations(scored, solution, active) if options.explain else None
        self.classes.write(graphs, problem, solution, labelling, chances, extras)
        return solution, labelling

    def category_opinions(self, scored: Scored, solution: Solution) -> np.ndarray:
        """float32[nodes, categories]: what each category adds to a derivation's score."""
        return scored.reading.category_scores()

    def _derive(self, graphs: Sequence[Graph], scored: Scored, options: ParseOptions) -> None:
        """The decoded graph only advises the search for a derivation.

        Probabilities and explanations are those of a graph that is held to the derivation.
        """
        solution = search(scored.problem, scored.scores, options.factors or self.usual_factors, options)
        categories = self.category_opinions(scored, solution)
        gains = Gains.of(scored, solution, self.agreement)
        if scored.frames:
            chances = Chances.of(scored.frames, scored.scores)
            categories = framed(categories, scored.frames.roles, chances)
            gains = gains.by_slot(scored.frames.roles, chances)
        self.deriver.annotate(graphs, categories, gains, options)
        if options.probabilities or options.explain:
            copies = pinned(graphs, scored)
            held = self.scored(scored.reading, replace(options, use_categories=True), copies)
            self.finish(copies, held, options)
            for graph, copy in zip(graphs, copies, strict=True):
                notes = {arc[:2]: arc[4:] for arc in copy.arcs}
                graph.arcs = [Arc(*arc[:4], *notes.get(arc[:2], ())) for arc in graph.arcs]

    def score_gold(self, gold: Sequence[Graph]) -> Iterator[tuple[list[Graph], Scored]]:
        """Score copies that have only words and tags, and yield each batch with its gold graphs."""
        for some in batches(gold, BATCH_WORDS):
            for scored in self.score(unparsed(some)):
                yield [some[member] for member in scored.reading.members], scored

    def calibrated(self, dev: Sequence[Graph]) -> Self:
        evidence, right = [], []
        for gold, scored in self.score_gold(dev):
            found = unparsed(gold)
            solution, labelling = self.finish(found, scored, ParseOptions())
            evidence.append(scored.reading.evidence(scored, solution, labelling))
            right.append(right_arcs(scored.problem, solution, gold, found))
        calibration = Calibration.fit(np.concatenate(evidence), np.concatenate(right))
        return replace(cast(Any, self), calibration=calibration)

    def pruning(self, gold: Sequence[Graph]) -> tuple[float, float]:
        """The per cent of the gold arcs that pruning leaves, and how many candidates it leaves a word."""
        kept = wanted = candidates = 0
        for some, (_, problem, _, _) in self.score_gold(gold):
            keys = gold_keys(problem.starts, some)
            kept, wanted = kept + int(np.isin(keys, problem.arc_keys()).sum()), wanted + len(keys)
            candidates += len(problem.predicate)
        return 100 * kept / max(wanted, 1), candidates / max(sum(len(graph.words) for graph in gold), 1)
