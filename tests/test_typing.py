"""A type checker sees the options in a user's script."""

import os
import re
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

from graphparse.ablation.plan import AblationKeywords, AblationSettings
from graphparse.settings import ParseKeywords, ParseOptions, TrainKeywords, TrainSettings

SCRIPT = """\
from pathlib import Path

import graphparse

parser = graphparse.load()
graph = parser.parse("x", derivations=True, factors="pc,ac", roots=["NP"])
parser.parse("x", derivation=True)  # wrong
parser.parse("x", nbest="5")  # wrong
parser.parse("x").wordz  # wrong
parser.parse_many(["x"], 2, probabilities=True)
parser.parse_many(["x"], probability=True)  # wrong
parser.parse_text("x", exact=True)
parser.parse_text("x", exactly=True)  # wrong
graphparse.train([graph], epochs=3, features=Path("features.txt"))
graphparse.train([graph], epoch=3)  # wrong
graphparse.ablate("a", "b", "c", order=[1, 2], supertags=False)
graphparse.ablate("a", "b", "c", orders=[1, 2])  # wrong
graphparse.extract("x", nouns=True, retag=True)
graphparse.extract("x", noun=True)  # wrong
graphparse.lode()  # wrong
"""


@pytest.mark.parametrize(
    ("keywords", "settings"),
    [(ParseKeywords, ParseOptions), (TrainKeywords, TrainSettings), (AblationKeywords, AblationSettings)],
)
def test_the_typed_keywords_are_the_settings(keywords, settings):
    assert list(keywords.__annotations__) == [field.name for field in fields(settings)]


def test_mypy_rejects_the_wrong_calls_and_no_others(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "script.py").write_text(SCRIPT)
    # Other libraries play no part, and reading them would take minutes.
    options = ["--no-site-packages", "--ignore-missing-imports", "--follow-imports=silent"]
    done = subprocess.run(
        [sys.executable, "-m", "mypy", *options, "script.py"],
        cwd=tmp_path,
        env=os.environ | {"MYPYPATH": str(Path(__file__).parents[1])},
        capture_output=True,
        text=True,
    )
    rejected = {int(line) for line in re.findall(r"(?m)^script\.py:(\d+): error", done.stdout)}
    wrong = {number for number, line in enumerate(SCRIPT.splitlines(), 1) if line.endswith("# wrong")}
    assert rejected == wrong, done.stdout + done.stderr
