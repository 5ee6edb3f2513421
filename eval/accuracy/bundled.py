"""The bundled model's scores, for its card."""

from eval.accuracy.lab import Lab
from eval.accuracy.linear import COLUMNS, with_both_tags
from eval.report import table
from eval.suite import constructions
from eval.suite.scoring import parse, scores_table
from graphparse.parsing.loading import load


def on_dev(lab: Lab) -> dict[str, str]:
    expected = constructions()
    return {"dev": _scores(lab, "dev"), "suite": scores_table(expected, parse(load(), expected))}


def on_test(lab: Lab) -> dict[str, str]:
    return {"test": _scores(lab, "test")}


def _scores(lab: Lab, split: str) -> str:
    parsers = {"bundled": load(), "trained on `gmb/train` alone": lab.model()}
    rows = [(name, *with_both_tags(parser, lab.corpus("gmb", split))) for name, parser in parsers.items()]
    return table((f"`gmb/{split}`", *COLUMNS), rows)
