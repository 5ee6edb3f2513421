import re
import sys
from pathlib import Path

import pytest

import graphparse
from eval import heldout, report
from eval.benchmark import stages, timing
from eval.benchmark.setting import QUICK, Setting, as_prose, of_length
from graphparse.text import split_sentences

ROOT = Path(__file__).parents[2]
STORED = ROOT / "tests" / "stored_models" / "format_1"
SENTENCES = [
    'The mayor \'s aide said , " Tolls will rise by 5 % . "'.split(),  # noqa: SIM905
    "Drivers ( most of them ) did n't pay $ 3 .".split(),  # noqa: SIM905
]


def test_prose_tokenises_back_to_its_words():
    prose = as_prose(SENTENCES)
    assert prose.splitlines()[1] == "Drivers (most of them) didn't pay $3."
    assert [graph.words for graph in split_sentences(prose)] == SENTENCES


def test_long_sentences_have_the_length_asked_for():
    long = of_length(SENTENCES * 50, 100, 4)
    assert len(long) == 4
    assert all(90 <= len(words) <= 110 for words in long)


def test_filling_replaces_only_its_own_block():
    page = "a\n<!-- x -->old<!-- end of x -->\n<!-- y -->kept<!-- end of y -->"
    assert report.fill(page, {"x": r"\1"}) == page.replace("old", "\n\n\\1\n\n")
    with pytest.raises(ValueError, match="lacks"):
        report.fill(page, {"z": ""})


def test_a_child_is_charged_for_its_own_memory_only():
    ballast = b"x" * 150_000_000
    small, large = (timing.run(sys.executable, "-c", f"print(len(b'x' * {n}))") for n in (1, 60_000_000))
    assert small.megabytes < 50 < large.megabytes < len(ballast) / 1e6
    assert small.output == "1\n"


def test_an_engine_that_loses_words_gets_no_speed():
    with pytest.raises(RuntimeError, match="lost words"):
        timing.speed(lambda sentences: 1, SENTENCES)


def test_a_speed_is_by_the_clock_given():
    clock = iter([1.0, 3.0]).__next__
    assert timing.speed(lambda sentences: 6, [["a"] * 2, ["b"] * 4], clock) == 3


@pytest.fixture
def setting(tmp_path):
    """With small stored models, and text that is all taken as held out."""
    graphparse.write(map(graphparse.Graph, SENTENCES), tmp_path / "held-out.jsonl")
    made = Setting(tmp_path, tmp_path, tmp_path, QUICK, 1, {})
    files = {"default": "compact.model", "fast": "compact.model", "linear": "factorization.model"}
    vars(made)["parsers"] = {name: graphparse.load(STORED / file) for name, file in files.items()}
    return made


def test_the_stages_are_those_of_the_parser_and_fit_the_page(setting):
    page = report.fill(
        (ROOT / "docs" / "speed.md").read_text(encoding="utf-8"), stages.by_stage(setting).blocks
    )
    for stage in (*stages.STAGES, stages.REST):
        assert re.search(rf"\| {stage} \| \d\S* \| \d", page)


def test_text_is_either_learnt_from_or_held_out_however_it_is_typed(tmp_path):
    lines = [f"Gate {number} is shut." for number in range(200)]
    (path := tmp_path / "some.txt").write_text("\n\n".join(lines + [line.upper() for line in lines]))
    learnt, held = ({key for key, _ in heldout.sentences(path, side)} for side in (False, True))
    assert len(learnt) + len(held) == len(learnt | held) == 200
    assert 10 < len(held) < 30
