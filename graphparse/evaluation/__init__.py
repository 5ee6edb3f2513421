"""Scoring graphs against gold ones, and telling real differences from chance."""

from graphparse.evaluation.scores import Scores as Scores
from graphparse.evaluation.scores import evaluate as evaluate
from graphparse.evaluation.significance import Bootstrap, confidence_intervals, paired_bootstrap

__all__ = ["Bootstrap", "confidence_intervals", "paired_bootstrap"]
