"""The script behind docs/comparison.md."""

import pytest

from eval.comparison import papers
from eval.comparison.contenders import CKY, DEFAULTS, FACTORIZATION, FRONTIER, ROWS, SHIFT_REDUCE
from eval.comparison.measuring import Results, measure
from eval.comparison.page import PAGE, blocks
from eval.comparison.plots import draw
from eval.report import fill
from graphparse.evaluation.significance import Difference


@pytest.fixture(scope="module")
def results(parsers, toy):
    """Only the factorization parser's place in the tables matters here, so another stands in for it."""
    models = parsers | {FACTORIZATION.system: parsers["chart"]}
    return measure(lambda each: models[each.system], toy, toy[:5], lambda text: sum(map(len, text)), 1)


def test_each_contender_is_scored_with_its_own_options(results):
    assert results.dev[FRONTIER].scores.lf == results.dev[CKY].scores.lf == 100
    assert results.dev[CKY].spanning == 100
    assert results.dev[SHIFT_REDUCE._replace(beam=1)].scores.lf < results.dev[SHIFT_REDUCE].scores.lf
    assert results.test[CKY].scores.sentences == 5


def test_the_tables_fit_the_page(results):
    seconds = dict.fromkeys(DEFAULTS, 1200)
    page = fill(PAGE.read_text(encoding="utf-8"), blocks(results, seconds))
    assert all(page.count(f"\n| {title} | ") == 2 for title in ROWS.values())
    assert "| shift-reduce | 20.0 |" in page


def test_a_slow_spell_does_not_move_a_ratio():
    rounds = [{FRONTIER: 30, CKY: 20}, {FRONTIER: 15, CKY: 10}, {FRONTIER: 30, CKY: 10}]
    assert Results({}, {}, rounds).ratio(FRONTIER, CKY) == 1.5


def test_the_page_shows_each_plot(results):
    pytest.importorskip("matplotlib")
    pictures = draw(results)
    assert len(pictures) == 3
    for name, picture in pictures.items():
        assert f"(images/{name})" in PAGE.read_text(encoding="utf-8") and "LF on gmb/dev" in picture


@pytest.mark.parametrize(
    ("found", "verdict"),
    [
        (Difference(1.0, (0.2, 1.8), 0.01), "**yes**"),
        (Difference(-1.0, (-1.8, -0.2), 0.01), "**no**, the reverse"),
        (Difference(0.1, (-0.7, 0.9), 0.8), "not shown"),
        (Difference(0.0, (-0.2, 0.2), 1.0), "**no**"),
    ],
)
def test_a_gain_holds_only_if_it_is_significant(found, verdict):
    assert papers.accuracy_verdict(0.56, found) == verdict


@pytest.mark.parametrize(
    ("published", "found", "verdict"),
    [
        (1.39, 1.4, "**yes**"),
        (1.39, 1.2, "**yes**, by less"),
        (0.75, 0.5, "**yes**, by more"),
        (0.75, 0.98, "**no**, level"),
        (1.04, 0.92, "**yes**"),
        (1.04, 1.3, "**no**, faster"),
    ],
)
def test_a_ratio_of_speeds_is_judged_by_direction_and_size(published, found, verdict):
    assert papers.speed_verdict(published, found) == verdict
