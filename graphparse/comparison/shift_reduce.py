"""The shift-reduce CCG parser of Zhang and Clark (2011), which learns the treebank's own derivations."""

from graphparse.comparison.beam_parser import BeamParser, Recipe, train_beam_parser
from graphparse.comparison.forest import normal_form_forest
from graphparse.learning.templates import table
from graphparse.models.system import Corpus
from graphparse.progress import Progress
from graphparse.settings import TrainSettings

# The paper's Table 1, in its six groups. `transitions.FIELDS` explains the names.
TEMPLATES = table("""
    s0.word s0.tag, s0c, s0.tag s0c, s0.word s0c, s1.word s1.tag, s1c, s1.tag s1c, s1.word s1c
    s2.tag s2c, s2.word s2c, s3.tag s3c, s3.word s3c

    q0.word q0.tag, q0+1.word q0+1.tag, q0+2.word q0+2.tag, q0+3.word q0+3.tag

    s0l.tag s0lc, s0l.word s0lc, s0r.tag s0rc, s0r.word s0rc, s0u.tag s0uc, s0u.word s0uc
    s1l.tag s1lc, s1l.word s1lc, s1r.tag s1rc, s1r.word s1rc, s1u.tag s1uc, s1u.word s1uc

    s0.word s0c s1.word s1c, s0c s1.word, s0.word s1c, s0c s1c
    s0.word s0c q0.word q0.tag, s0c q0.word q0.tag, s0.word s0c q0.tag, s0c q0.tag
    s1.word s1c q0.word q0.tag, s1c q0.word q0.tag, s1.word s1c q0.tag, s1c q0.tag

    s0.word s0c s1c q0.tag, s0c s1.word s1c q0.tag, s0c s1c q0.word q0.tag
    s0c s1c q0.tag, s0.tag s1.tag q0.tag
    s0.word s0c q0.tag q0+1.tag, s0c q0.word q0.tag q0+1.tag, s0c q0.tag q0+1.word q0+1.tag
    s0c q0.tag q0+1.tag, s0.tag q0.tag q0+1.tag
    s0.word s0c s1c s2c, s0c s1.word s1c s2c, s0c s1c s2.word s2c, s0c s1c s2c, s0.tag s1.tag s2.tag

    s0c s0hc s0lc, s0c s0hc s0rc, s1c s1hc s1rc, s0c s0rc q0.tag, s0c s0rc q0.word
    s0c s0lc s1c, s0c s0lc s1.word, s0c s1c s1rc, s0.word s1c s1rc
""")
RECIPE = Recipe(normal_form_forest, TEMPLATES, dependency_templates=(), beam=16, epochs=15)


class Model(BeamParser):
    name = "shift-reduce"


def train(corpus: Corpus, settings: TrainSettings, progress: Progress) -> Model:
    return train_beam_parser(Model, RECIPE, corpus, settings, progress)
