"""What goes between the markers of docs/comparison.md."""

from collections.abc import Mapping
from pathlib import Path

from eval.comparison import papers, tables
from eval.comparison.contenders import Contender
from eval.comparison.measuring import Results

PAGE = Path(__file__).parents[2] / "docs" / "comparison.md"


def blocks(results: Results, training_seconds: Mapping[Contender, float]) -> dict[str, str]:
    return {
        "dev": tables.on_dev(results),
        "test": tables.on_test(results),
        "training": tables.training(training_seconds),
        "accuracy-findings": papers.accuracy(results),
        "equal-beams": papers.equal_beams(results),
        "speed-findings": papers.speed(results),
    }
