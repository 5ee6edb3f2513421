"""Jackknifing: later stages train on predictions as noisy as those that they will meet."""

from collections.abc import Iterator

import numpy as np

MIN_SENTENCES = 250  # with fewer, held-out predictions are too poor to resemble the model's own
RUN = 25  # sentences


def folds(sentences: int, count: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield (sentences to train on, sentences to predict).

    Runs of sentences are dealt out in turn. That keeps most documents whole, and yet gives each fold its
    share of every genre in a corpus that was made by joining several.
    """
    every = np.arange(sentences)
    if sentences < MIN_SENTENCES:
        yield every, every
    else:
        fold_of = every // min(RUN, sentences // count) % count
        for fold in range(count):
            yield every[fold_of != fold], every[fold_of == fold]
