"""Sampling sentences from `grammar.txt` and `lexicon.txt`, whose first lines give their notation."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path
from random import Random
from typing import NamedTuple

from eval.questions.inflection import VERB_FORMS, conjugate, decline
from eval.questions.phrases import Phrase, chain, change, join, leaf, to_graph
from graphparse.graph import Graph

LOWER_CASE = 0.2
UNPUNCTUATED = 0.25
MAX_WORDS = 16

_SHORTHANDS = {
    r"VP(\[[a-z*]+\])": r"(S\1\\NP)",
    "ADV": r"((S\\NP)\\(S\\NP))",
    "PRE": r"((S\\NP)/(S\\NP))",
}
_CLASHES = ({"i", "me"}, {"we", "us"}, {"i", "us"}, {"we", "me"})
_SAID_ONCE = ("NN", "JJ", "VB", "RB", "UH")
_VARIABLE = re.compile(r"\{(\w+)")

Variables = dict[str, list[str | list[str]]]


class Rule(NamedTuple):
    """The bodies that one line gives a symbol. They share the line's weight."""

    weight: float
    bodies: list[list[str]]


class Grammar:
    """A weighted context-free grammar whose brackets are those of the derivation."""

    def __init__(self, rules: str, lexicon: str):
        self.words: dict[str, list[Phrase]] = defaultdict(list)
        self.rules: dict[str, list[Rule]] = defaultdict(list)
        for line in _lines(lexicon):
            for symbol, word in _entries(line):
                self.words[symbol].append(word)
        variables: Variables = {}
        for line in _lines(rules):
            if " -> " in line:
                self._add_rule(line, variables)
            else:
                name, values = line.split(" = ")
                variables[name] = [value.split(":") if ":" in value else value for value in values.split()]
        used = {item for body in self._bodies() for item in body if re.fullmatch(r"[a-z][\w.-]*", item)}
        if undefined := used - self.words.keys() - self.rules.keys():
            raise ValueError(f"symbols with no rule and no word: {', '.join(sorted(undefined))}")

    @classmethod
    def load(cls) -> "Grammar":
        folder = Path(__file__).parent
        return cls(*((folder / name).read_text("utf-8") for name in ("grammar.txt", "lexicon.txt")))

    def categories(self) -> set[str]:
        """Every lexical category that a sentence may have."""
        literals = {item for body in self._bodies() for item in body if "|" in item}
        words = [leaf(*item.split("|")) for item in literals]
        return {word.category.text for group in (words, *self.words.values()) for word in group}

    def sample(self, symbol: str, random: Random) -> Phrase:
        if symbol in self.words:
            return random.choice(self.words[symbol])
        rules = self.rules[symbol]
        [rule] = random.choices(rules, [rule.weight for rule in rules])
        return self._group(iter(random.choice(rule.bodies)), random)

    def _group(self, items: Iterator[str], random: Random) -> Phrase:
        phrases: list[Phrase] = []
        for item in items:
            if item == ")":
                break
            if item == "(":
                phrases.append(self._group(items, random))
            elif item.startswith("=>"):
                phrases = [change(chain(*phrases), item[2:])]
            else:
                phrases.append(leaf(*item.split("|")) if "|" in item else self.sample(item, random))
        return chain(*phrases)

    def _add_rule(self, line: str, variables: Variables) -> None:
        names = list(dict.fromkeys(_VARIABLE.findall(line)))
        weight, template = line.split(maxsplit=1)
        bodies = defaultdict(list)
        for values in product(*(variables[name] for name in names)):
            symbol, body = template.format_map(dict(zip(names, values, strict=True))).split(" -> ")
            bodies[symbol].append(body.split())
        for symbol, alternatives in bodies.items():
            self.rules[symbol].append(Rule(float(weight), alternatives))

    def _bodies(self) -> Iterator[list[str]]:
        return (body for rules in self.rules.values() for rule in rules for body in rule.bodies)


def _lines(text: str) -> Iterable[str]:
    for shorthand, meaning in _SHORTHANDS.items():
        text = re.sub(shorthand, meaning, text)
    return (line for line in re.sub(r"\n +", " ", text).splitlines() if line and not line.startswith("#"))


def _entries(line: str) -> Iterator[tuple[str, Phrase]]:
    heading, entries = line.split(": ")
    symbols, tag, category = heading.split()
    for symbol, entry in product(symbols.split(","), entries.split()):
        if tag == "verb":
            for form, word in conjugate(entry).items():
                verb_tag, feature = VERB_FORMS[form]
                yield f"{symbol}.{form}", leaf(word, verb_tag, category.replace("*", feature))
        elif tag == "participle":
            yield symbol, leaf(conjugate(entry)["pt"], "VBN", category)
        elif tag == "noun":
            singular, plural = decline(entry)
            yield f"{symbol}.3s", leaf(singular, "NN", category)
            yield f"{symbol}.pl", leaf(plural, "NNS", category)
        else:
            yield symbol, leaf(entry, tag, category)


def generate(grammar: Grammar, seed: int) -> Iterator[Graph]:
    """Distinct sentences without end. Each id names the construction."""
    random = Random(seed)
    rules = grammar.rules["sentence"]
    seen: set[tuple[str, ...]] = set()
    while True:
        [rule] = random.choices(rules, [rule.weight for rule in rules])
        construction, stops = rule.bodies[0]
        phrase = grammar.sample(construction, random)
        if phrase.words in seen or not _is_natural(phrase):
            continue
        seen.add(phrase.words)
        if random.random() >= UNPUNCTUATED:
            phrase = join(phrase, grammar.sample(stops, random))
        words = _spell(phrase.words, lower_case=random.random() < LOWER_CASE)
        yield to_graph(phrase._replace(words=words), f"{construction}.{len(seen)}")


def _is_natural(phrase: Phrase) -> bool:
    """Whether it is short, repeats no content word, and has no pronoun that should be a reflexive."""
    words = [word.lower() for word in phrase.words]
    content = [word for word, tag in zip(words, phrase.tags, strict=True) if tag.startswith(_SAID_ONCE)]
    clash = any(pair <= set(words) for pair in _CLASHES) or words.count("you") > 1 + ("do" in words)
    return len(words) <= MAX_WORDS and len(set(content)) == len(content) and not clash


def _spell(words: tuple[str, ...], lower_case: bool) -> tuple[str, ...]:
    text = re.sub(r"\ba(?= [aeio]| um| unc)", "an", " ".join(words))
    return tuple((text.lower() if lower_case else text[0].upper() + text[1:]).split())
