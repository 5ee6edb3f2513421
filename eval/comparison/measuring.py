"""Scores and speeds."""

import time
from collections.abc import Callable
from itertools import chain
from statistics import median
from typing import NamedTuple

from eval.benchmark.timing import Engine, engine_of, speed
from eval.comparison.contenders import BEAMS, PRUNERS, ROWS, Contender
from graphparse.evaluation import Scores, evaluate
from graphparse.graph import Graph
from graphparse.parsing.parser import Parser

Models = Callable[[Contender], Parser]
PEER = Contender("spaCy")


class Outcome(NamedTuple):
    scores: Scores
    spanning: float | None  # the share of sentences with one tree, in per cent, if there are derivations


class Results(NamedTuple):
    dev: dict[Contender, Outcome]
    test: dict[Contender, Outcome]
    rounds: list[dict[Contender, float]]  # words a second

    def speed(self, contender: Contender) -> float:
        return median(speeds[contender] for speeds in self.rounds)

    def ratio(self, contender: Contender, baseline: Contender) -> float:
        """Taken within each round: even by the processor's clock, speed drifts between rounds."""
        return median(speeds[contender] / speeds[baseline] for speeds in self.rounds)


def measure(models: Models, dev: list[Graph], test: list[Graph], peer: Engine, repeats: int) -> Results:
    timed = list(dict.fromkeys(chain(ROWS, *PRUNERS.values())))
    on_dev = {each: _score(models(each), each, dev) for each in chain(timed, *BEAMS.values())}
    on_test = {each: _score(models(each), each, test) for each in ROWS}
    engines = {each: engine_of(models(each), **each.options) for each in timed}
    engines[PEER], text = peer, [graph.words for graph in dev]
    peer(text)  # scoring has warmed up the others
    # This clock stops while other processes have the core.
    rounds = [
        {each: speed(engines[each], text, time.process_time) for each in engines} for _ in range(repeats)
    ]
    return Results(on_dev, on_test, rounds)


def _score(parser: Parser, contender: Contender, gold: list[Graph]) -> Outcome:
    found = list(parser.parse_many(gold, **contender.options))
    whole = [graph.derivation.fragments() == 1 for graph in found if graph.derivation]
    scores = evaluate(gold, found, breakdowns="arc-length")
    return Outcome(scores, 100 * sum(whole) / len(found) if whole else None)
