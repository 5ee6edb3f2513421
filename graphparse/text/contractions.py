"""Words that speech runs together or clips, which only a list can tell from other words."""

import re

from graphparse.text.lists import word_set, word_table

Span = tuple[int, int]

# A bar marks the cut. The treebanks cut the same way.
_BARE = word_set("""
    ai|nt are|nt ca|nt could|nt did|nt does|nt do|nt had|nt has|nt have|nt is|nt must|nt need|nt should|nt
    was|nt were|nt wo|nt would|nt i|m i|ve you|ve we|ve they|ve could|ve should|ve would|ve you|re they|re
    you|ll they|ll it|ll he|s she|s that|s there|s here|s what|s
""")
_FUSED = _BARE | word_set("can|not gon|na wan|na got|ta haf|ta out|ta lem|me gim|me 't|is 't|was")
_CUTS = {
    spelling(word.replace("|", "")): word.index("|")
    for word in _FUSED
    for spelling in (str.lower, str.title, str.upper)
    if spelling is not str.upper or len(word) > 4  # IM and IVE are acronyms
}
_BEFORE_NOUN = word_set("the a of his her their its my our your")  # "cant" and "wont" are nouns too

# The (word, clitic) pairs that have lost an apostrophe, and what the clitic stands for.
BARE_CLITICS = {
    (word, clitic): "n't" if clitic == "nt" else f"'{clitic}"
    for word, clitic in (pair.split("|") for pair in _BARE)
}
CLIPPED = word_table("""
    'bout:about 'cause,'cos,'coz,'cuz:because 'cept:except 'em:them 'er:her 'im:him 'fraid:afraid
    'kay:okay 'n',an':and 'neath:beneath 'nuff:enough 'round:around 't:it 'til,'till:until
    o':of ol':old th':the wi':with
""")
_DROPPED_G = re.compile(r"[a-z]{2,}(?<!a)in'", re.IGNORECASE | re.ASCII)

# The tokeniser calls `recut` only for a sentence that has one of these words.
TRIGGERS = frozenset({"'", *_CUTS})


def unclipped(word: str) -> str:
    """The whole of a clipped word, in the same case. Any other word is returned as it is.

    >>> [unclipped(word) for word in ("'Cause", "runnin'", "O'Neill")]
    ['Because', 'running', "O'Neill"]
    """
    if whole := CLIPPED.get(word.lower()):
        return whole if word.islower() else whole.capitalize()
    return word[:-1] + ("G" if word.isupper() else "g") if _DROPPED_G.fullmatch(word) else word


def recut(text: str, words: list[str], spans: list[Span]) -> list[Span]:
    """Give clipped words their apostrophes, and cut fused words in two."""
    if "'" in words and (joints := _joints(text, words, spans)):
        joined: list[Span] = []
        for index, (start, end) in enumerate(spans):
            joined.append((joined.pop()[0] if index in joints else start, end))
        words, spans = [text[start:end] for start, end in joined], joined
    if _CUTS.keys().isdisjoint(words):
        return spans
    result: list[Span] = []
    for previous, word, (start, end) in zip(["", *words], words, spans, strict=False):
        cut = _CUTS.get(word)
        if word in ("cant", "wont") and (previous.lower() in _BEFORE_NOUN or text.startswith(" to ", end)):
            cut = None
        result += [(start, start + cut), (start + cut, end)] if cut else [(start, end)]
    return result


def _joints(text: str, words: list[str], spans: list[Span]) -> set[int]:
    """The words that join the one before: an apostrophe clips what it can, unless it is one of a pair."""
    marks, closed = [], False  # whether the next mark that cannot clip closes a quotation
    for index in reversed([index for index, word in enumerate(words) if word == "'"]):
        place = spans[index][0]
        opens = not text[place - 1 : place].isalnum() and text[place + 1 : place + 2].isalnum()
        word = text[place : spans[index + 1][1]] if opens else text[spans[max(index - 1, 0)][0] : place + 1]
        clips = word in _CUTS or unclipped(word) != word
        marks.append((index, opens, clips, closed))
        closed = not opens and (closed or not clips)
    joints, quoting = set(), False
    for index, opens, clips, closed in reversed(marks):
        if clips and ((quoting or not closed) if opens else (closed or not quoting)):
            joints.add(index + opens)
        else:
            quoting = opens
    return joints
