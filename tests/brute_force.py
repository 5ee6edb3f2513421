"""Definitions written out plainly, for the decoders to be held against."""

from functools import cache
from itertools import product


@cache
def projective_trees(length):
    """Every projective tree over so many words, as heads, with -1 for the root."""

    def ancestors(heads, node):
        seen = []
        while node > 0 and node not in seen:
            seen.append(node)
            node = heads[node]
        return {*seen, node}

    trees = ((-1, *heads) for heads in product(range(length + 1), repeat=length))
    return [
        heads
        for heads in trees
        if all(0 in ancestors(heads, word) for word in range(1, length + 1))
        and all(
            heads[word] in ancestors(heads, inside)
            for word in range(1, length + 1)
            for inside in range(min(word, heads[word]) + 1, max(word, heads[word]))
        )
    ]


def sibling_parts(heads):
    """Each (head, inner sibling or the head, dependent) of a tree."""
    for word, head in list(enumerate(heads))[1:]:
        inner = [other for other in range(min(word, head) + 1, max(word, head)) if heads[other] == head]
        yield head, min(inner, key=lambda other: abs(other - word), default=head), word


def grandchild_parts(heads):
    """Each (grandparent, head, dependent) of a tree."""
    return [(heads[head], head, word) for word, head in enumerate(heads) if head > 0]
