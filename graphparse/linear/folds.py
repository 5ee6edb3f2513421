"""Jackknifing: later stages train on predictions as noisy as those that they will meet."""

from collections.abc import Iterator

import numpy as np

MIN_SENTENCES = 250  # with fewer, held-out predictions are too poor to resemble the model's own


def folds(sentences: int, count: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield (sentences to train on, sentences to predict). Folds are contiguous, to keep documents whole."""
    every = np.arange(sentences)
    if sentences < MIN_SENTENCES:
        yield every, every
    else:
        for held_out in np.array_split(every, count):
            yield np.delete(every, held_out), held_out
