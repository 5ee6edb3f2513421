"""The dependency model of Xu, Clark and Zhang (2014), for which any derivation of the gold arcs is right."""

from graphparse.comparison import shift_reduce
from graphparse.comparison.beam_parser import BeamParser, Recipe, train_beam_parser
from graphparse.comparison.forest import dependency_forest
from graphparse.learning.templates import table
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import TrainSettings

# The predicate-argument features of Clark and Curran (2007). Each has the predicate's category and slot.
TEMPLATES = tuple(
    f"category slot {template}"
    for template in table("""
        p.word a.word, p.word a.tag, p.tag a.word, p.tag a.tag
        p.word distance, p.word punctuation, p.word verbs
        p.tag distance, p.tag punctuation, p.tag verbs
    """)
)
RECIPE = Recipe(dependency_forest, shift_reduce.TEMPLATES, TEMPLATES, beam=128, epochs=10)


class Model(BeamParser):
    name = "dependency-model"


def train(corpus: Corpus, settings: TrainSettings, progress: Progress) -> Model:
    return train_beam_parser(Model, RECIPE, corpus, settings, progress)
