"""Noun phrases and fixed expressions as CCGbank has them: flat, with the last word as the head."""

import re

from graphparse.from_trees import vocabulary
from graphparse.from_trees.tree import Word

_PREMODIFIERS = ("compound", "amod", "nummod", "nmod:desc")
_SCORE = re.compile(r"\d+(-|–|-to-)\d+")
_CONTESTS = ("win", "lose", "beat", "defeat", "lead", "trail", "pass", "approve", "reject", "adopt")


def rewrite(root: Word) -> None:
    for rule in (_fixed_expression, _currency, _score, _titles, _name, _flatten, _possessive):
        for word in reversed(root.subtree()[1:]):
            rule(word)


def _fixed_expression(word: Word) -> None:
    if word.relation == "conj" and word.head and word.head.relation == "case":  # into and out of
        for part in word.find("case"):
            part.label = "advmod"
    parts = [part for part in word.find("fixed") if part.position > word.position]
    if not parts or not word.head:
        return
    last = parts[-1]
    if word.lower == "whether":  # whether or not
        for part in parts:
            part.label = "advmod"
    elif last.lower == "than" and word.relation == "advmod":  # more than ten
        last.rise(word, "comp", word.children[:])
    elif word.lower == "at" or word.lower == "of":  # at least, of course
        last.rise(word, "case", word.children[:])
    elif word.relation in ("case", "mark") and word.lower not in ("such", "rather", "as"):  # because of
        for part in parts:
            part.attach(word.head, word.label)
    else:
        last.rise(word, "advmod", word.children[:])
        for part in parts[:-1]:
            part.label = "advmod"


def _currency(word: Word) -> None:
    """The number heads "$ 5", unless the sum is itself a modifier."""
    amounts = [number for number in word.find("nummod") if number.position > word.position]
    if word.tag != "$" or not amounts:
        return
    if word.relation in _PREMODIFIERS:
        amounts[0].label = "restrictor"
    else:
        kept = [child for child in word.before() if child.relation == "advmod"][-1:]
        kept = [child for child in kept if child.position == word.position - 1]
        _hand_over(word, amounts[0], "nummod", kept)


def _score(word: Word) -> None:
    """The score of "passed the bill 61-38" modifies the verb."""
    noun = word.head
    if not noun or noun.relation != "obj" or not noun.head or not _SCORE.fullmatch(word.text):
        return
    if noun.head.base in _CONTESTS and word is noun.children[-1] and word.position > noun.position:
        word.attach(noun.head, "obl:unmarked")


def _titles(word: Word) -> None:
    """Both nouns describe one person in "singer and actress Mila Torres"."""
    after = word.after()
    if [child.relation for child in after[:2]] != ["conj", "appos"] or word.find("det", "nmod:poss"):
        return
    conjunct, name = after[:2]
    if name.tag == "NNP" and name.start() == conjunct.end() + 1 and word.tag == conjunct.tag == "NN":
        kept = [conjunct, *word.find("amod", "compound")]
        _hand_over(word, name, "compound", kept)


def _name(word: Word) -> None:
    """The last word heads "Ann Lee", "Acme Inc.", "room 12" and "my friend Ann". A date keeps its month."""
    if word.tag.startswith("VB") and not word.find("goeswith", "flat"):
        return
    last, end = None, word.position
    for child in word.after():
        adjacent = child.start() == end + 1
        bare = not child.find("det", "nmod:poss", "case", "cop") and child.tag.startswith(("NN", "CD"))
        if (
            word.lower in vocabulary.MONTHS
            and word.relation != "compound"
            and _is_number(child)
            and not child.find("case")
        ):
            if child.relation != "conj":
                child.label, child.tag = "nummod", "CD" if child.lower.isdigit() else child.tag
                for year in child.find("nmod:unmarked", "nmod:tmod", "nummod"):
                    year.attach(word, "nummod")
            break
        joins = child.relation == "flat" or child.label in ("nmod:desc", "nummod", "compound")
        apposed = child.relation == "appos" and adjacent and bare and word.tag.startswith("NN")
        unit = word.tag == "CD" and child.relation == "nmod" and child.tag in ("NN", "NNP")  # 3:20 PM
        if (
            not (joins or apposed or (unit and adjacent and bare) or child.relation == "goeswith")
            or child.tag == "RP"
        ):
            break
        last, end = child, child.end()
    if last and word.head:
        for child in word.after():
            if child.position < last.position:
                child.label = "compound"
        if last.relation == "goeswith":
            last.tag, last.upos, last.feats = word.tag, word.upos, word.feats
        _hand_over(word, last, "compound", [])


def _is_number(word: Word) -> bool:
    return word.tag == "CD" or word.lower[0].isdigit() or "NumType=Ord" in word.feats


def _hand_over(word: Word, heir: Word, label: str, kept: list[Word]) -> None:
    heir.rise(word, label, [child for child in word.children if child not in kept])
    heir.governors = word.governors + heir.governors


def _flatten(word: Word) -> None:
    """In "crude oil prices" both words modify "prices". Numbers and conjuncts keep their structure."""
    for child in word.before():
        nominal = child.label in ("compound", "nmod:desc", "nmod") or child.tag.startswith("NNP")
        if nominal and child.relation in (*_PREMODIFIERS, "nmod") and not child.find("conj", "case"):
            for inner in child.before():
                if inner.relation in (*_PREMODIFIERS, "det") or inner.label in ("nmod:desc", "nmod:poss"):
                    inner.attach(word)


def _possessive(word: Word) -> None:
    """The "'s" heads the possessor, and is the determiner."""
    for marker in word.find("case"):
        if marker.position > word.position and (marker.tag == "POS" or marker.lower in ("'s", "'")):
            later = [child for child in word.children if child.position > marker.position]
            outer = (
                [] if word.label == "nmod:poss" else word.find("case", "cop", "nsubj", "aux", "mark", "cc")
            )
            marker.rise(word, "measure", later + outer)
            marker.tag = "POS"
            return
