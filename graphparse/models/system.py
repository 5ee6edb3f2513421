"""What every kind of parser provides, and what each is trained from."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Protocol

import numpy as np

from graphparse.graph import Graph
from graphparse.settings import ParseOptions


class System(Protocol):
    """A trained model: a dataclass that `storage` can save, that threads can share, and that pickles."""

    options: ClassVar[frozenset[str]]  # the ParseOptions that it obeys, and "constraints" if it takes them

    @property
    def name(self) -> str:
        """Its key in `settings.SYSTEMS`."""

    @property
    def tag_set(self) -> Sequence[str]:
        """The part-of-speech tags that it knows."""

    def check(self, options: ParseOptions) -> None:
        """Raise SettingsError if this model cannot do as asked."""

    def annotate(self, graphs: list[Graph], options: ParseOptions) -> None:
        """Set the arcs and whatever else it predicts, in place. No result may depend on the batch.

        Each graph has 1 to MAX_WORDS normalised words. Its tags are normalised, or None if they are to
        be predicted. It may have checked constraints, and a tree under `use_trees`.
        """


@dataclass(frozen=True)
class Corpus:
    """Sentences of 1 to MAX_WORDS normalised words, with normalised tags."""

    train: list[Graph]
    dev: list[Graph]  # never empty: held out from the training data if the user gave none
    tagged: list[Graph] = field(default_factory=list)  # for the part-of-speech tagger alone
    clusters: dict[str, tuple[int, int]] = field(default_factory=dict)  # a fine and a broad one, by word
    vectors: Callable[[Sequence[str]], np.ndarray] | None = None  # gives a teacher's vector for each word
