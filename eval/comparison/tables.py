"""The tables of scores, and the targets."""

from collections.abc import Mapping

from eval.comparison.contenders import (
    CHART,
    DEPENDENCY,
    FACTORIZATION,
    FRONTIER,
    ROWS,
    SHIFT_REDUCE,
    Contender,
)
from eval.comparison.measuring import PEER, Outcome, Results
from eval.report import cells, rate, table, target
from graphparse.evaluation import paired_bootstrap
from graphparse.evaluation.significance import Difference

COLUMNS = ("LP", "LR", "LF", "UF", "exact", "categories", "spanning", "LF gain", "UF gain")
# The least LF on dev, and the most minutes of training.
TARGETS = {SHIFT_REDUCE: (82, 15), DEPENDENCY: (82, 60), FRONTIER: (80, 60), CHART: (80, 60)}
LEAST_SPEED, LEAST_RATIO = 3000, 0.25  # of shift-reduce: in words a second, and against spaCy


def with_p_value(gain: Difference) -> str:
    chance = "p < 0.001" if gain.p_value < 0.001 else f"p = {gain.p_value:.{2 + (gain.p_value < 0.1)}f}"
    return f"{gain.difference:+.2f} ({chance})"


def _row(contender: Contender, outcomes: Mapping[Contender, Outcome]) -> list[str]:
    (scores, spanning), gains = outcomes[contender], ["", ""]
    if contender != FACTORIZATION:
        tests = paired_bootstrap(scores, outcomes[FACTORIZATION].scores)
        gains = [with_p_value(tests[key]) for key in ("LF", "UF")]
    figures = scores.lp, scores.lr, scores.lf, scores.uf, scores.lem, scores.category_accuracy, spanning
    return [ROWS[contender], *cells(figures), *gains]


def on_dev(results: Results) -> str:
    rows = ([*_row(each, results.dev), rate(results.speed(each))] for each in ROWS)
    rounds, peer = len(results.rounds), rate(results.speed(PEER))
    method = f"Speeds are medians of {rounds} rounds, in which spaCy ran at {peer} words/s."
    return f"{table(('parser', *COLUMNS, 'words/s'), rows)}\n\n{method}"


def on_test(results: Results) -> str:
    return table(("parser", *COLUMNS), (_row(each, results.test) for each in ROWS))


def targets(results: Results, training_seconds: Mapping[Contender, float]) -> str:
    rows = []
    for each, (least, most) in TARGETS.items():
        lf, minutes = results.dev[each].scores.lf or 0, training_seconds[each] / 60
        accurate, quick = target(f"at least {least}", lf >= least), target(f"under {most}", minutes < most)
        rows.append((each.system, accurate, f"{minutes:.1f}", quick))
    speed, ratio = results.speed(SHIFT_REDUCE), results.ratio(SHIFT_REDUCE, PEER)
    goal = f"The target is {LEAST_SPEED:,} words/s and {LEAST_RATIO} times spaCy"
    return (
        f"{table(('parser', 'LF on dev', 'minutes to train', 'target'), rows)}\n\n"
        f"At beam 16, `shift-reduce` runs at {ratio:.2f} times the speed of spaCy. "
        f"{target(goal, speed >= LEAST_SPEED and ratio >= LEAST_RATIO)}."
    )
