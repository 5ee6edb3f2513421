"""Removing the crossing arcs that extraction does not explain, as CCGbank does: by attaching higher."""

from graphparse.from_trees.tree import SUBJECTS, UnconvertibleError, Word

_ESSENTIAL = (*SUBJECTS, "obj", "iobj", "xcomp", "comp", "aux", "cop", "case", "wh", "restrictor", "pied")


def rewrite(root: Word) -> None:
    while word := _shortest_crossing(root):
        assert word.head and word.head.head
        if word.relation in _ESSENTIAL or word.gap or not word.head.head.head:
            raise UnconvertibleError("an argument is parted from its head")
        label = {"ccomp": "advcl", "conj": "parataxis", "det": "dep", "measure": "dep", "extraposed": "advcl"}
        word.attach(word.head.head, label.get(word.relation))


def _shortest_crossing(root: Word) -> Word | None:
    words = sorted(root.subtree()[1:], key=lambda word: word.position)
    places = {word: 1 << number for number, word in enumerate(words)}
    below = dict(places)
    for word in reversed(root.subtree()[1:]):
        if word.head in below:
            below[word.head] |= below[word]
    crossing = []
    for word in words:
        if word.head in places:
            low, high = sorted((places[word], places[word.head]))
            if (high - low) & ~below[word.head]:
                crossing.append((high // low, word))
    return min(crossing, key=lambda pair: pair[0])[1] if crossing else None
