"""From words to the encoder's input: subwords, in overlapping windows where a sentence is too long."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from tokenizers import Tokenizer

MAX_PIECES = 16  # of one word; a longer one loses its middle


@dataclass(frozen=True)
class Vocabulary:
    """A tokenizer as data."""

    tokenizer: str  # the JSON of the `tokenizers` library
    unknown: int  # stands for a word that has no subword
    padding: int
    window: int  # the most that the encoder takes at once, its own marks included


class Pieces(NamedTuple):
    """A batch as the encoder takes it."""

    ids: np.ndarray  # int64[windows, width]
    present: np.ndarray  # bool[windows, width]
    ends: np.ndarray  # int64[2, words]: each word's first and last subword, in the flattened windows
    lengths: np.ndarray  # int64[sentences], in words


class Splitter:
    """Splits words into subwords, and remembers the frequent ones."""

    def __init__(self, vocabulary: Vocabulary):
        self.vocabulary = vocabulary
        self.tokenizer = Tokenizer.from_str(vocabulary.tokenizer)
        self.tokenizer.no_padding()
        self.tokenizer.no_truncation()
        self.tokenizer.encode_special_tokens = True  # "<s>" in a user's text is only text
        sample = self.tokenizer.encode("a")
        text = [place for place, sequence in enumerate(sample.sequence_ids) if sequence is not None]
        self.opening, self.closing = sample.ids[: text[0]], sample.ids[text[-1] + 1 :]
        self.room = vocabulary.window - len(self.opening) - len(self.closing)
        self.split = lru_cache(maxsize=1 << 16)(self._split)

    def _split(self, word: str) -> list[int]:
        text = " " + word.encode(errors="replace").decode()
        ids = self.tokenizer.encode(text, add_special_tokens=False).ids or [self.vocabulary.unknown]
        return ids[: MAX_PIECES - 1] + ids[-1:] if len(ids) > MAX_PIECES else ids

    def batches(self, sentences: Sequence[Sequence[str]], size: int) -> Iterator[list[int]]:
        """Group sentences of like length, to at most `size` subwords with padding, or one sentence."""
        marks = len(self.opening) + len(self.closing)
        widths = [marks + sum(len(self.split(word)) for word in words) for words in sentences]
        batch: list[int] = []
        for index in sorted(range(len(widths)), key=widths.__getitem__):
            if batch and (len(batch) + 1) * widths[index] > size:
                yield batch
                batch = []
            batch.append(index)
        if batch:
            yield batch

    def pieces(self, sentences: Sequence[Sequence[str]]) -> Pieces:
        """Lay out non-empty sentences. A subword is read from the window where it is most central."""
        rows: list[list[int]] = []
        row_of, column_of = [], []
        for words in sentences:
            split = [self.split(word) for word in words]
            ids = [piece for word in split for piece in word]
            sizes = np.array([len(word) for word in split])
            ends = np.stack((np.cumsum(sizes) - sizes, np.cumsum(sizes) - 1))
            last = max(len(ids) - self.room, 0)
            starts = np.array([*range(0, last, max(self.room // 2, 1)), last])
            window = np.abs(ends[..., None] - starts - (self.room - 1) / 2).argmin(-1)
            row_of.append(len(rows) + window)
            column_of.append(len(self.opening) + ends - starts[window])
            rows += [self.opening + ids[start : start + self.room] + self.closing for start in starts]
        widths = np.array([len(row) for row in rows])
        present = np.arange(widths.max()) < widths[:, None]
        padded = np.full(present.shape, self.vocabulary.padding, np.int64)
        padded[present] = np.concatenate(rows)
        places = np.hstack(row_of) * widths.max() + np.hstack(column_of)
        return Pieces(padded, present, places, np.array([len(words) for words in sentences]))
