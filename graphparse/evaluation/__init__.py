"""Scoring graphs against gold ones, and telling real differences from chance."""

from graphparse.evaluation.roles import RoleScores, evaluate_roles
from graphparse.evaluation.scores import Scores as Scores
from graphparse.evaluation.scores import evaluate as evaluate
from graphparse.evaluation.significance import Bootstrap, confidence_intervals, paired_bootstrap

__all__ = ["Bootstrap", "RoleScores", "confidence_intervals", "evaluate_roles", "paired_bootstrap"]
