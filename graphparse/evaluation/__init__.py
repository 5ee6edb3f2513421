"""Scoring graphs against gold ones, and telling real differences from chance."""

from graphparse.evaluation.scores import Scores, evaluate
from graphparse.evaluation.significance import Bootstrap, confidence_intervals, paired_bootstrap

__all__ = ["Bootstrap", "Scores", "confidence_intervals", "evaluate", "paired_bootstrap"]
