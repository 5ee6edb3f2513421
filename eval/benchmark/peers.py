"""The peers, as functions from lists of words to the number of words that got a head."""

import gzip
from functools import cache
from pathlib import Path
from typing import Any

from eval.benchmark.setting import Sentences
from eval.benchmark.timing import Engine
from graphparse.files import atomic_write

SPACY_MODEL = "en_core_web_sm"
SPACY_EXCLUDED = ["attribute_ruler", "lemmatizer", "ner", "senter"]
SPACY_BATCH_SIZES = (16, 32, 64, 128, 256, 512)
SPACY_SCRIPT = (
    f"import sys, spacy; nlp = spacy.load({SPACY_MODEL!r}, exclude={SPACY_EXCLUDED}); "
    "print([(word.tag_, word.head.i, word.dep_) for word in nlp(sys.argv[1])])"
)
UDPIPE_STRIDE = 2  # it learns from every second sentence


@cache
def _spacy_pipeline() -> Any:
    import spacy

    return spacy.load(SPACY_MODEL, exclude=SPACY_EXCLUDED)


def spacy_engine(batch_size: int) -> Engine:
    from spacy.tokens import Doc

    pipeline = _spacy_pipeline()

    def parse(sentences: Sentences) -> int:
        documents = (Doc(pipeline.vocab, words) for words in sentences)
        return sum(map(len, pipeline.pipe(documents, batch_size=batch_size)))

    return parse


def udpipe_engine(data: Path, work: Path) -> Engine:
    from ufal import udpipe

    path = work / "ewt.udpipe"
    if not path.exists():
        train_udpipe(data / "ewt" / "train.conllu.gz", path)
    model = udpipe.Model.load(str(path))

    def parse(sentences: Sentences) -> int:
        for words in sentences:
            sentence = udpipe.Sentence()
            for word in words:
                sentence.addWord(word)
            if not (model.tag(sentence, model.DEFAULT) and model.parse(sentence, model.DEFAULT)):
                raise RuntimeError(f"UDPipe failed on {words}")
        return sum(map(len, sentences))

    return parse


def train_udpipe(treebank: Path, path: Path) -> None:
    """Train the default tagger and parser for one iteration: their speed is wanted, not their accuracy."""
    from ufal import udpipe

    reader = udpipe.InputFormat.newConlluInputFormat()
    blocks = gzip.decompress(treebank.read_bytes()).decode().split("\n\n")
    reader.setText("\n\n".join(blocks[::UDPIPE_STRIDE]) + "\n\n")
    sentences, error = udpipe.Sentences(), udpipe.ProcessingError()
    while reader.nextSentence(sentence := udpipe.Sentence(), error):
        sentences.append(sentence)
    model = udpipe.Trainer.train(
        "morphodita_parsito", sentences, udpipe.Sentences(), "none", "iterations=1", "iterations=1", error
    )
    if error.occurred():
        raise RuntimeError(f"UDPipe could not be trained: {error.message}")
    with atomic_write(path) as stream:
        stream.write(model)
