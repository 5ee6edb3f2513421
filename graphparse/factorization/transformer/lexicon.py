"""What an encoder's input embeddings know of words, for a student to have at the price of a look-up."""

from collections.abc import Sequence

import numpy as np

from graphparse.factorization.transformer.subwords import Splitter

FINE, BROAD = 1000, 100
ROUNDS = 12


def cluster_words(splitter: Splitter, embeddings: np.ndarray) -> dict[str, tuple[int, int]]:
    """A fine and a broad class for each lower-cased word that is a single subword in some spelling."""
    rows: dict[str, int] = {}
    for piece in range(splitter.tokenizer.get_vocab_size()):
        word = splitter.tokenizer.decode([piece]).strip()
        if word.isalpha() and splitter.split(word) == [piece]:
            rows.setdefault(word.lower(), piece)  # of several spellings, the first is usually the commonest
    if not rows:
        return {}
    points = embeddings[list(rows.values())].astype(np.float32)
    points = _unit(points - points.mean(0))
    random = np.random.default_rng(0)
    fine, broad = (_k_means(points, min(count, len(points)), random).tolist() for count in (FINE, BROAD))
    return dict(zip(rows, zip(fine, broad, strict=True), strict=True))


def embed_words(splitter: Splitter, embeddings: np.ndarray, words: Sequence[str]) -> np.ndarray:
    """The mean of each word's subwords, in whichever of two spellings has fewer."""
    spellings = (min(map(splitter.split, (word, word.capitalize())), key=len) for word in words)
    return np.array([embeddings[pieces].mean(0) for pieces in spellings], np.float32)


def _k_means(points: np.ndarray, count: int, random: np.random.Generator) -> np.ndarray:
    """Lloyd's algorithm on the unit sphere."""
    centres = points[random.choice(len(points), count, replace=False)]
    for _ in range(ROUNDS):
        nearest = (points @ centres.T).argmax(1)
        for cluster in np.unique(nearest):
            centres[cluster] = _unit(points[nearest == cluster].sum(0))
    return nearest


def _unit(vectors: np.ndarray) -> np.ndarray:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True).clip(1e-12)
