"""Scoring graphs against gold ones, and telling real differences from chance.

Words are compared in one spelling, so -LRB- equals "(", and typographic quotes equal straight ones. Penn tags
are compared in one dialect. It has one tag for all quotes, LRB and RRB for brackets, ";" for semicolons, ":"
for dashes and colons, and RB for the C&C tools' AS and SO. Other tag sets are compared as written.

On CoNLL-U, LF is the ELAS of udtools 0.2.9. The tests drop, add, move and relabel edges of a treebank, and
require both scorers to count the same gold, system and right edges. Both compare whole labels, with subtypes,
and leave out edges that touch an empty node. Unlike udtools, this scorer:

- scores the basic tree of a sentence that has no DEPS, with a warning;
- counts a repeated edge once, and takes any edge from the root for a top;
- leaves out the `dep` edges that graphparse's writer added to connect a graph;
- accepts a HEAD column that is not a tree;
- refuses multiword tokens whose expansions spell different texts.
"""

from graphparse.evaluation.roles import RoleScores, evaluate_roles
from graphparse.evaluation.scores import Scores as Scores
from graphparse.evaluation.scores import evaluate as evaluate
from graphparse.evaluation.significance import Bootstrap, confidence_intervals, paired_bootstrap

__all__ = ["Bootstrap", "RoleScores", "confidence_intervals", "evaluate_roles", "paired_bootstrap"]
