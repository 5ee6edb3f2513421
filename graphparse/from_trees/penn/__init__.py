"""The front end for Penn trees: from phrases and traces to the tree that Universal Dependencies would give.

Content words become heads, function tags become relations, and traces become the enhanced graph. From there
the two kinds of treebank take one path, so their derivations follow the same conventions.
"""

from graphparse.from_trees.penn import dependencies, phrases, restoring, spelling, traces
from graphparse.from_trees.tree import Word, new_root
from graphparse.text.lemmas import lemmas


def read_tree(brackets: str) -> tuple[Word, list[Word], list[bool]]:
    """The root, the words, and whether a space follows each word."""
    top = phrases.parse(brackets)
    restoring.restore(top)
    leaves = [leaf for leaf in top.leaves() if not leaf.is_empty]
    for position, leaf in enumerate(leaves):
        leaf.word = Word(position, spelling.unescape(leaf.text), leaf.category, "")
    words = [leaf.word for leaf in leaves]
    forms = lemmas([word.text for word in words], [word.tag for word in words])
    for word, lemma in zip(words, forms, strict=True):
        word.lemma = lemma
    spelling.pair_quotes(words)
    spaces = spelling.spaces(words)
    traces.place(top)
    root = new_root()
    dependencies.build(top).attach(root, "root")
    traces.resolve(top, root)
    spelling.complete_halves(words)
    return root, words, spaces
