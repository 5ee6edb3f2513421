"""Measure a neural model, with its own tags: the seven-way ablation, pruning, calibration and speed."""

import statistics
import time
from pathlib import Path

import click
import numpy as np
import torch

import graphparse
from eval.options import data_option, split_option
from graphparse.ablation.plan import COMBINATIONS, FULL
from graphparse.evaluation import Scores, evaluate, paired_bootstrap
from graphparse.factorization.neural.hardware import hardware
from graphparse.factorization.scorer import Scored
from graphparse.factorization.transformer import Model
from graphparse.graph import Arc, Graph
from graphparse.parsing.parser import Parser, system_of
from graphparse.settings import ParseOptions
from graphparse.training.corpora import usable

COLUMNS = ("UP", "UR", "UF", "UEM", "LF", "LEM", "certified")


def decode(model: Model, gold: list[Graph], batches: list[Scored], factors: str) -> list[Graph]:
    found = [Graph(graph.words) for graph in gold]
    for batch in batches:
        options = ParseOptions(factors, probabilities=True)
        model.finish([found[member] for member in batch.reading.members], batch, options)
    return found


def threshold(gold: list[Graph], batches: list[Scored]) -> list[Graph]:
    """The parser with no factors and no decoder: every arc that the pruner finds likelier than not."""
    found = [Graph(graph.words) for graph in gold]
    for reading, _, _ in batches:
        likely = reading.candidates.take(reading.candidates.odds > 0)
        rows = np.searchsorted(reading.starts, likely.predicate, "right") - 1
        for row, *pair in zip(rows, likely.predicate, likely.argument, strict=True):
            predicate, argument = (int(node - reading.starts[row] - 1) for node in pair)
            found[reading.members[row]].arcs += [Arc(predicate, argument)] * (predicate >= 0)
    return found


def print_row(name: str, scores: Scores, baseline: Scores) -> None:
    values, gain = scores.as_dict(), paired_bootstrap(scores, baseline)["UF"]
    cells = [f"{values[column]:.2f}" if column in values else "" for column in COLUMNS]
    against = "{:+.2f} ({:+.2f} to {:+.2f})".format(gain.difference, *gain.interval)
    print("|", " | ".join([name, *cells, "" if scores is baseline else against]), "|")


def print_pruning(model: Model, gold: list[Graph]) -> None:
    print("pruning keeps {:.2f}% of gold arcs, in {:.2f} arcs a word".format(*model.pruning(gold)))


def print_calibration(gold: list[Graph], found: list[Graph]) -> None:
    chances, right = [], []
    for wanted, graph in zip(gold, found, strict=True):
        assert wanted.categories and graph.categories
        known = {(*arc[:3], wanted.categories[arc.predicate]) for arc in wanted.arcs}
        chances += [arc.probability or 0.0 for arc in graph.arcs]
        right += [(*arc[:3], graph.categories[arc.predicate]) in known for arc in graph.arcs]
    gaps = np.bincount((np.array(chances) * 10).astype(int).clip(0, 9), np.subtract(chances, right))
    print(f"expected calibration error, in ten bins: {100 * np.abs(gaps).sum() / len(right):.2f} points")


def words_per_second(parser: Parser, gold: list[Graph]) -> float:
    """By the processor's clock, which other jobs on the machine sway less."""
    start = time.process_time()
    words = sum(len(graph.words) for graph in parser.parse_many(graph.words for graph in gold))
    return words / (time.process_time() - start)


def print_speed(parser: Parser, gold: list[Graph], runs: int) -> None:
    bundled = graphparse.load()
    bundled.parse(gold[0].words)
    timings = [(words_per_second(parser, gold), words_per_second(bundled, gold)) for _ in range(runs)]
    own, peer = map(statistics.median, zip(*timings, strict=True))
    device, precision = hardware()
    print(f"{own:,.0f} words/s on one thread ({device}, {precision})")
    print(f"the bundled model is {peer / own:.0f} times as fast")


@click.command(help=__doc__)
@click.argument("model_file", metavar="MODEL")
@data_option
@split_option
@click.option("--runs", type=click.IntRange(0), default=3, show_default=True, help="Timed runs; 0 for none.")
def main(model_file: str, data: Path, split: str, runs: int) -> None:
    torch.set_num_threads(1)
    parser, gold = graphparse.load(model_file), usable(graphparse.read(data / "gmb" / f"{split}.auto"))
    model = system_of(parser)
    if not isinstance(model, Model):
        raise click.UsageError(f"{model_file} is not a neural model")
    batches = list(model.score([Graph(graph.words) for graph in gold]))
    baseline = evaluate(gold, threshold(gold, batches))
    print("| Factors |", " | ".join(COLUMNS), "| UF over no factors (95% interval) |")
    print("|---" * (len(COLUMNS) + 2) + "|")
    print_row("none", baseline, baseline)
    for factors in COMBINATIONS if split == "dev" else [FULL]:
        found = decode(model, gold, batches, factors)
        scores = evaluate(gold, found)
        print_row(factors.upper().replace(",", "+"), scores, baseline)
    print(f"\ntags {scores.tag_accuracy:.2f}%, categories {scores.category_accuracy:.2f}%")
    print_pruning(model, gold)
    print(model.balance)
    print_calibration(gold, found)
    if runs:
        print_speed(parser, gold, runs)


if __name__ == "__main__":
    main()
