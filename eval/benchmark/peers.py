"""spaCy, with only the components that tag and parse."""

from collections.abc import Callable
from functools import cache
from typing import Any

from eval.benchmark.setting import Sentences
from eval.benchmark.timing import Engine

SMALL, LARGE, TRANSFORMER = PEERS = "en_core_web_sm", "en_core_web_lg", "en_core_web_trf"
EXCLUDED = ["attribute_ruler", "lemmatizer", "ner", "senter"]
BATCH_SIZES = (16, 32, 64, 128, 256, 512)
SPACY_SCRIPT = (
    f"import sys, spacy; nlp = spacy.load({SMALL!r}, exclude={EXCLUDED}); "
    "print([(word.tag_, word.head.i, word.dep_) for word in nlp(sys.argv[1])])"
)


@cache
def pipeline(model: str) -> Callable[[str], Any]:
    import spacy

    return spacy.load(model, exclude=EXCLUDED)


def in_batches(model: str, batch_size: int) -> Engine:
    from spacy.tokens import Doc

    nlp: Any = pipeline(model)

    def parse(sentences: Sentences) -> int:
        return sum(map(len, nlp.pipe((Doc(nlp.vocab, words) for words in sentences), batch_size=batch_size)))

    return parse
