"""Model-written sentences of constructions that the treebanks have too few of to learn from.

Each template is a UD tree with slots, filled from one topic so that the sentence makes sense. The converter
gives it its derivation, as it does for any treebank.
"""

import io
from pathlib import Path
from random import Random
from typing import NamedTuple

import graphparse
from eval.rare.topics import ADJECTIVES, COMMON, TOPICS, Topic, verb_forms
from graphparse.graph import Graph

_DETERMINERS = {"the", "a", "an", "this", "that", "these", "those", "some", "each"}
_POSSESSIVES = {"my", "our", "your", "his", "her", "their", "its"}
_PRONOUNS = {"I", "we", "he", "she", "they"}
_NUMBERS = {"two", "three", "four", "five", "six", "ten"}


class Token(NamedTuple):
    text: str
    tag: str
    label: str  # its relation to the last word of its phrase


def templates() -> list[str]:
    lines = Path(__file__).with_name("templates.txt").read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def graphs(per_template: int = 20, seed: int = 0) -> list[Graph]:
    """The converted sentences, each once."""
    random = Random(seed)
    trees = dict.fromkeys(_tree(each, random) for each in templates() for _ in range(per_template))
    return list(graphparse.read(io.StringIO("".join(trees)), "conllu", from_trees=True))


def _tree(template: str, random: Random) -> str:
    items = [item.split("/") for item in template.split()]
    topic, used = random.choice(TOPICS), set[str]()
    phrases = [_phrase(item[0], topic, used, random) for item in items]
    ends = [sum(map(len, phrases[:count])) for count in range(len(phrases) + 1)]
    rows = []
    for number, ((_, *links), phrase) in enumerate(zip(items, phrases, strict=True), 1):
        own = [(ends[int(head)], label) for head, label in zip(links[::2], links[1::2], strict=True)]
        for place, token in enumerate(phrase, 1):
            rows.append((token, own if place == len(phrase) else [(ends[number], token.label)]))
    lines = []
    first = next(number for number, (token, _) in enumerate(rows) if token.text[0].isalnum())
    for number, (token, edges) in enumerate(rows):
        text = token.text[0].upper() + token.text[1:] if number == first else token.text
        enhanced = "|".join(f"{head}:{label}" for head, label in edges)
        following = rows[number + 1][0].tag if number + 1 < len(rows) else ""
        misc = "SpaceAfter=No" if token.tag == "``" or following in (",", ".", "''") else "_"
        cells = number + 1, text, "_", "_", token.tag, "_", *edges[0], enhanced, misc
        lines.append("\t".join(map(str, cells)) + "\n")
    return "".join(lines) + "\n"


def _phrase(slot: str, topic: Topic, used: set[str], random: Random) -> list[Token]:
    """The words for a slot, of which none was `used` before. One after a question mark may stay empty."""
    optional = slot.startswith("?") and slot != "?:."
    if optional and random.random() < 0.5:
        return []
    name, _, tag = (slot[1:] if optional else slot).rpartition(":")
    if name == "V":
        return [Token(verb_forms(_fresh(topic.verbs, used, random))[tag], tag, "")]
    if name:
        return [Token(random.choice(name.split("|")), tag, "")]
    if tag == "SCORE":
        low = random.randint(0, 60)
        return [Token(f"{low + random.randint(1, 30)}{random.choice('-–')}{low}", "CD", "")]
    singular = [noun for noun in topic.nouns if not noun.endswith("s")]
    options = COMMON | {
        "DOER": topic.doers,
        "SUBJECT": [*topic.doers, *sorted(_PRONOUNS)],
        "OBJECT": topic.objects,
        "ONE": [f"{determiner} {noun}" for noun in singular for determiner in ("the", "this", "their")],
        "NOUN": topic.nouns,
        "MANY": [noun for noun in topic.nouns if noun.endswith("s")],
    }
    return [_token(word) for word in _fresh(options[tag], used, random).split()]


def _fresh(options: list[str], used: set[str], random: Random) -> str:
    choice = random.choice([option for option in options if option.split()[-1] not in used])
    used.add(choice.split()[-1])
    return choice


def _token(word: str) -> Token:
    if word in _DETERMINERS:
        return Token(word, "DT", "det")
    if word in _POSSESSIVES:
        return Token(word, "PRP$", "nmod:poss")
    if word in _NUMBERS or word.isdigit():
        return Token(word, "CD", "nummod")
    if word in ADJECTIVES:
        return Token(word, "JJ", "amod")
    if word in _PRONOUNS:
        return Token(word, "PRP", "")
    plural = word.endswith("s") and not word.endswith("ss")
    return Token(word, "NNP" if word[0].isupper() else "NNS" if plural else "NN", "compound")
