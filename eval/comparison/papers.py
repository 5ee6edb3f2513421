"""The papers' findings, beside the same measurements here. Rules give the verdicts, so none goes stale."""

from typing import NamedTuple

from eval.comparison import contenders as c
from eval.comparison.measuring import Results
from eval.comparison.tables import with_p_value
from eval.report import table
from graphparse.evaluation import paired_bootstrap
from graphparse.evaluation.significance import Difference

SIGNIFICANT = 0.05
LEVEL = 1.1  # speeds within this factor of each other count as equal
DU, XU, ZHANG = "Du et al. 2015", "Xu et al. 2014", "Zhang and Clark 2011"
MERITY, CELLS = "Merity and Curran 2011", "Xu et al. 2013"


class Claim(NamedTuple):
    wording: str
    source: str
    subject: c.Contender
    baseline: c.Contender
    published: float  # on the paper's test set: a difference of scores, or a ratio of speeds
    measure: str = "speed"


ACCURACY = (
    Claim("Factorization beats the dependency model", DU, c.FACTORIZATION, c.DEPENDENCY, 0.44, "UF"),
    Claim(
        "The dependency model at beam 128 beats shift-reduce at 16",
        XU,
        c.DEPENDENCY,
        c.SHIFT_REDUCE,
        0.56,
        "LF",
    ),
    Claim("It gains in recall", XU, c.DEPENDENCY, c.SHIFT_REDUCE, 1.47, "LR"),
    Claim("Shift-reduce beats the normal-form chart parser", ZHANG, c.SHIFT_REDUCE, c.CKY, 1.28, "LF"),
    Claim("Frontier pruning costs a little accuracy against CKY", MERITY, c.FRONTIER, c.CKY, -0.30, "LF"),
)
SPEED = (
    Claim("The unpruned stack is slower than CKY", MERITY, c.STACK, c.CKY, 0.75),
    Claim("Frontier pruning speeds up the stack", MERITY, c.FRONTIER, c.STACK, 1.39),
    Claim("The pruned stack is about level with CKY", MERITY, c.FRONTIER, c.CKY, 1.04),
    Claim("Closing cells speeds up CKY (there, for translation)", CELLS, c.CHART, c.CKY, 1.6),
)
EQUAL_BEAMS = {16: (c.NARROW_DEPENDENCY, c.SHIFT_REDUCE), 128: (c.DEPENDENCY, c.WIDE_SHIFT_REDUCE)}


def accuracy_verdict(published: float, found: Difference) -> str:
    if found.p_value < SIGNIFICANT:
        return "**yes**" if found.difference * published > 0 else "**no**, the reverse"
    low, high = found.interval
    return "not shown" if low <= published <= high else "**no**"


def speed_verdict(published: float, found: float) -> str:
    expected, seen = (
        "faster" if ratio > LEVEL else "slower" if ratio < 1 / LEVEL else "level"
        for ratio in (published, found)
    )
    if seen != expected:
        return f"**no**, {seen}"
    if seen == "level" or 1 / LEVEL <= found / published <= LEVEL:
        return "**yes**"
    return f"**yes**, by {'more' if (found > published) == (seen == 'faster') else 'less'}"


def _gains(results: Results, subject: c.Contender, baseline: c.Contender, measure: str) -> list[Difference]:
    """On dev and on test."""
    splits = results.dev, results.test
    return [paired_bootstrap(split[subject].scores, split[baseline].scores)[measure] for split in splits]


def accuracy(results: Results) -> str:
    rows = []
    for claim in ACCURACY:
        dev, test = _gains(results, claim.subject, claim.baseline, claim.measure)
        figures = f"{claim.published:+.2f} {claim.measure}", with_p_value(dev), with_p_value(test)
        rows.append((f"{claim.wording} ({claim.source})", *figures, accuracy_verdict(claim.published, test)))
    return table(("finding", "paper", "dev", "test", "holds here?"), rows)


def equal_beams(results: Results) -> str:
    rows = (
        (str(width), *map(with_p_value, _gains(results, *pair, "LF"))) for width, pair in EQUAL_BEAMS.items()
    )
    return table(("beam of both", "LF gain on dev", "LF gain on test"), rows)


def speed(results: Results) -> str:
    rows = []
    for claim in SPEED:
        ratio = results.ratio(claim.subject, claim.baseline)
        figures = f"{claim.published:.2f}", f"{ratio:.2f}"
        rows.append((f"{claim.wording} ({claim.source})", *figures, speed_verdict(claim.published, ratio)))
    return table(("finding", "ratio of speeds in the paper", "here", "holds here?"), rows)
