"""From a treebank's words to our tokeniser's: joining "well", "-" and "known", and splitting others."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace

from graphparse.from_trees.tags import punctuation_tag
from graphparse.from_trees.tree import Word
from graphparse.text.contractions import Span


def locate(words: list[Word], text: str | None, spaces: list[bool]) -> str:
    """Give each word its span, and return the text: the given one if the words spell it, else theirs."""
    if text is None or "".join(text.split()) != "".join("".join(word.text.split()) for word in words):
        text = "".join(word.text + " " * space for word, space in zip(words, spaces, strict=True)).rstrip()
    places = [place for place, character in enumerate(text) if not character.isspace()]
    used = 0
    for word in words:
        size = len("".join(word.text.split()))
        word.span = places[used], places[used + size - 1] + 1
        used += size
    return text


def retokenise(words: list[Word], text: str, spans: list[Span]) -> list[Word]:
    """The words at `spans`, in the same tree. Punctuation is tagged, and left out of the tree."""
    tokens: list[Word] = []
    for group, pieces in _overlaps(words, spans):
        tokens += _split(_join(group), pieces, text)
    for position, token in enumerate(tokens):
        token.position = position
    for token in tokens:
        token.children.sort(key=lambda child: child.position)
        if _is_punctuation(token) and token.head and token.head.head:
            for child in list(token.children):
                child.attach(token.head)
            token.detach()
            start = token.span[0]
            opens = start == 0 or text[start - 1] in " ([{"
            token.tag = punctuation_tag(token.text, token.tag, opens=opens)
    return tokens


def _is_punctuation(word: Word) -> bool:
    """Emoticons count, since they take no part in the sentence."""
    symbolic = not any(map(str.isalnum, word.text))
    return word.relation == "punct" or (word.relation == "discourse" and (symbolic or word.upos == "SYM"))


def _overlaps(words: list[Word], spans: list[Span]) -> Iterator[tuple[list[Word], list[Span]]]:
    """The shortest runs of words and of spans that cover the same characters.

    The tokeniser passes over invisible characters, so a word that has no others keeps its own span.
    """
    group: list[Word] = []
    used = 0
    for word in words:
        group.append(word)
        end = word.span[1]
        covered = bisect_left(spans, (end, end))
        if covered == used or spans[covered - 1][1] <= end:
            yield group, spans[used:covered] or [word.span]
            group, used = [], covered


def _join(group: list[Word]) -> Word:
    """The highest word stands for all. Among equals it is a verb, as in "dont", or else the last."""
    if len(group) == 1:
        return group[0]

    def height(word: Word) -> tuple[bool, int, bool, float]:
        return word.relation != "punct", -len(list(word.ancestors())), word.upos == "AUX", word.position

    main = max(group, key=height)
    hyphenated = any(word.text == "-" for word in group)
    if hyphenated and main.lemma != "_":
        main.lemma = "".join(word.lemma for word in group if word.lemma != "_")
    modifies = main.relation in ("amod", "compound") and main.label != "compound:prt"
    if hyphenated and modifies and not all(w.tag.startswith("NNP") or w.text == "-" for w in group):
        main.tag = "JJ"
    for word in group:
        if word is not main:
            heir = word.head if word.head and word in main.ancestors() else main
            for child in list(word.children):
                child.attach(heir)
            word.detach()
    return main


def _split(word: Word, spans: list[Span], text: str) -> list[Word]:
    """The last piece with a letter or digit keeps the word's place, and the others hang on it."""
    pieces = [text[start:end] for start, end in spans]
    wordlike = [any(map(str.isalnum, piece)) for piece in pieces]
    clitic = [piece.lower() in ("'s", "’s", "n't", "n’t") for piece in pieces]
    main = max(range(len(spans)), key=lambda number: (wordlike[number], not clitic[number], number))
    tokens = []
    for number, (piece, span) in enumerate(zip(pieces, spans, strict=True)):
        if number == main:
            word.text, word.span = piece, span
            tokens.append(word)
            continue
        token = replace(word, text=piece, lemma=piece, span=span, head=None, children=[], governors=[])
        token.attach(word, "goeswith" if wordlike[number] and word.relation != "punct" else "punct")
        tokens.append(token)
    return tokens
