"""One treatment of particles, on which treebanks disagree.

As in CCGbank, a particle has the category of any adverb. Its tag, RP, is what sets it apart.
"""

from graphparse.from_trees import lexicon, vocabulary
from graphparse.from_trees.tree import Word


def rewrite(root: Word) -> None:
    for word in root.subtree()[1:]:
        verb = word.head
        if word.label not in ("compound:prt", "advmod") or not verb or not verb.tag.startswith("VB"):
            continue
        if word.lower in vocabulary.PARTICLES and word.position > verb.position:
            labelled = word.label == "compound:prt"
            if (labelled or not word.children) and is_particle(verb.base, word.lower, labelled=labelled):
                word.label, word.tag = "compound:prt", "RP"
            else:
                word.label, word.tag = "advmod", "RB"


def is_particle(verb: str, adverb: str, *, labelled: bool) -> bool:
    """The lexicon decides for the pairs that it knows, and the treebank for the others."""
    if verb in lexicon.verbs(f"particle {adverb}"):
        return True
    return labelled and verb not in lexicon.verbs(f"adverb {adverb}")
