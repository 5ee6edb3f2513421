"""The public names of each module. The reference describes them, and the tests hold them to their record."""

import graphparse
import treeconv

MODULES = {
    "graphparse": graphparse.__all__,
    "graphparse.settings": ["ParseOptions", "TrainSettings"],
    "graphparse.ablation": ["Ablation", "AblationSettings"],
    "graphparse.graph": ["Decoding"],
    "graphparse.decoding.arrays": ["Decoded"],
    "graphparse.decoding.own_factors": ["CategoryFactor", "Factor"],
    "graphparse.meaning": ["Argument", "Predicate"],
    "graphparse.evaluation": [
        "Bootstrap",
        "RoleScores",
        "confidence_intervals",
        "evaluate_roles",
        "paired_bootstrap",
    ],
    "graphparse.formats": ["corpus_files"],
    "graphparse.from_trees": ["convert", "failure"],
    "graphparse.ccg.dependencies": ["derive"],
    "graphparse.ccg.derivation": ["Derivation", "Node"],
    "graphparse.comparison.cell_pruning": ["boundary_tags"],
    "graphparse.cluster": ["Report", "parse_bag", "parse_corpus"],
    "graphparse.lambeq": ["GraphparseParser", "to_tree"],
    "graphparse.spacy_component": ["register_extensions"],
    "treeconv": treeconv.__all__,
}
KEYWORDS = ("AblationSettings", "ParseOptions", "TrainSettings")  # only their fields are public, as keywords
# The library that a module cannot be imported without.
EXTRAS = {
    "graphparse.cluster": "distributed",
    "graphparse.lambeq": "lambeq",
    "graphparse.spacy_component": "spacy",
}
