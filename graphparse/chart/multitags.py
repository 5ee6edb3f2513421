"""A few likely categories for each word: what a chart is built over."""

from typing import NamedTuple

import numpy as np


class Multitags(NamedTuple):
    """The categories of node n lie at `starts[n]:starts[n + 1]`, the likeliest first."""

    starts: np.ndarray  # int32[nodes + 1]
    categories: np.ndarray  # int32[candidates]
    odds: np.ndarray  # float32[candidates]: the log of the probability over that of the word's best
