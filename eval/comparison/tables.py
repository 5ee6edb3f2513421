"""The tables of scores, and of training times."""

from collections.abc import Mapping

from eval.comparison.contenders import DEFAULTS, FACTORIZATION, ROWS, SHIFT_REDUCE, Contender
from eval.comparison.measuring import PEER, Outcome, Results
from eval.report import cells, rate, table
from graphparse.evaluation import paired_bootstrap
from graphparse.evaluation.significance import Difference

COLUMNS = ("LP", "LR", "LF", "UF", "exact", "categories", "spanning", "LF gain", "UF gain")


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
    method += f" At beam 16, `shift-reduce` has {results.ratio(SHIFT_REDUCE, PEER):.2f} times that speed."
    return f"{table(('parser', *COLUMNS, 'words/s'), rows)}\n\n{method}"


def on_test(results: Results) -> str:
    return table(("parser", *COLUMNS), (_row(each, results.test) for each in ROWS))


def training(training_seconds: Mapping[Contender, float]) -> str:
    rows = ((each.system, f"{training_seconds[each] / 60:.1f}") for each in DEFAULTS if each != FACTORIZATION)
    return table(("parser", "minutes to train"), rows)
