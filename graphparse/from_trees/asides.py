"""Appositions, parentheses and clauses set side by side, where CCGbank gives punctuation a part to play."""

from itertools import pairwise

from graphparse.from_trees.attachments import phrase_category
from graphparse.from_trees.tree import Kind, Word

_SET_OFF = ("appos", "parataxis", "list", "conj", "nmod", "dep")


def rewrite(root: Word, words: list[Word]) -> None:
    for word in root.subtree()[1:]:
        _introduce(word, words)
    for word in root.subtree()[1:]:
        _nest_conjuncts(word)


def _introduce(word: Word, words: list[Word]) -> None:
    """A bracket, dash or colon heads what it sets off. After a comma or semicolon, like clauses conjoin."""
    head = word.head
    if not head or not head.head or word.relation not in _SET_OFF or word.position < head.position:
        return
    if word.kind in (Kind.LINK, Kind.ADVERB) or word.binds or any(c.relation == "cc" for c in word.before()):
        return
    place = int(word.start()) - 1
    while place > 0 and words[place].tag == "LQU":
        place -= 1
    mark = words[place]
    if mark.head:
        return
    if mark.tag in ("LRB", ":"):
        if word.kind is Kind.WH and word.relation == "parataxis":
            word.feature = "wq"
        mark.kind = Kind.LINK
        mark.rise(word, "comp")
        mark.label = "nmod" if head.kind is Kind.NOUN else "parataxis"
    elif mark.tag in (",", ";") and word.relation in ("parataxis", "list"):
        last = not any(child.relation not in _SET_OFF for child in head.after() if child.position > place)
        if last and phrase_category(word) is phrase_category(head):
            word.label = "conj"


def _nest_conjuncts(head: Word) -> None:
    """Lists branch to the right."""
    after = head.after()
    for first, second in reversed(list(pairwise(after))):
        if first.relation == second.relation == "conj" and phrase_category(first) is phrase_category(second):
            second.attach(first)
