"""Graphs written by hand in one line, so that no model has a say in a test of their reading."""

import re

import pytest

from graphparse.graph import Arc, Graph
from graphparse.text import tokenise

VP = r"(S\NP)"
# A short name stands for a tag and a category.
KINDS = {
    "n": ("NN", "N"),
    "name": ("NNP", "N"),
    "np": ("PRP", "NP"),
    "det": ("DT", "NP[nb]/N"),
    "nn": ("JJ", "N/N"),
    "pre": ("RB", "NP/NP"),
    "iv": ("VBD", r"S[dcl]\NP"),
    "tv": ("VBD", r"(S[dcl]\NP)/NP"),
    "dv": ("VBD", r"((S[dcl]\NP)/NP)/NP"),
    "sv": ("VBD", r"(S[dcl]\NP)/S[dcl]"),
    "pv": ("VBD", r"(S[dcl]\NP)/PP"),
    "ask": ("VBD", r"(S[dcl]\NP)/S[qem]"),
    "want": ("VBD", r"(S[dcl]\NP)/(S[to]\NP)"),
    "said": ("VBD", r"(S[dcl]\S[dcl])/NP"),
    "is": ("VBZ", r"(S[dcl]\NP)/(S[adj]\NP)"),
    "was": ("VBD", r"(S[dcl]\NP)/(S[pss]\NP)"),
    "has": ("VBZ", r"(S[dcl]\NP)/(S[pt]\NP)"),
    "md": ("MD", r"(S[dcl]\NP)/(S[b]\NP)"),
    "q": ("VBD", r"(S[q]/(S[b]\NP))/NP"),
    "inv": ("VBD", r"(S[inv]/(S[pt]\NP))/NP"),
    "to": ("TO", r"(S[to]\NP)/(S[b]\NP)"),
    "b": ("VB", r"S[b]\NP"),
    "tb": ("VB", r"(S[b]\NP)/NP"),
    "pt": ("VBN", r"S[pt]\NP"),
    "pss": ("VBN", r"S[pss]\NP"),
    "ng": ("VBG", r"S[ng]\NP"),
    "adj": ("JJ", r"S[adj]\NP"),
    "adjp": ("JJ", r"(S[adj]\NP)/PP"),
    "able": ("JJ", r"(S[adj]\NP)/(S[to]\NP)"),
    "adv": ("RB", rf"{VP}\{VP}"),
    "never": ("RB", f"{VP}/{VP}"),
    "by": ("IN", r"PP/(S[ng]\NP)"),
    "that": ("IN", "S[em]/S[dcl]"),
    "rp": ("RP", rf"{VP}\{VP}"),
    "very": ("RB", rf"({VP}\{VP})/({VP}\{VP})"),
    "this": ("DT", rf"({VP}\{VP})/N"),
    "prep": ("IN", rf"({VP}\{VP})/NP"),
    "prepp": ("IN", rf"({VP}\{VP})/PP"),
    "pp": ("IN", "PP/NP"),
    "of": ("IN", r"(NP\NP)/NP"),
    "if": ("IN", "(S/S)/S[dcl]"),
    "whether": ("IN", "S[qem]/S[dcl]"),
    "who": ("WP", r"(NP\NP)/(S[dcl]\NP)"),
    "whom": ("WP", r"(NP\NP)/(S[dcl]/NP)"),
    "what": ("WP", "NP/(S[dcl]/NP)"),
    "and": ("CC", "conj"),
    "gap": ("CC", r"((S\S)/NP)/NP"),
}


def sketch(text, kinds, arcs):
    """`kinds` has an entry for each word that is no punctuation: a short name, or TAG=category.

    Arcs are written as verb>noun:slot, with verb>noun+noun:slot for conjuncts. A repeated word is word#2.
    Each determiner and adjective gets its arc to the next noun.
    """
    words, spans = tokenise(text)
    names, columns, places = iter(kinds.split()), [], {}
    for place, word in enumerate(words):
        name = next(names) if any(map(str.isalnum, word)) or word == "%" else f"{word}={word}"
        columns.append(KINDS.get(name) or name.split("="))
        places[f"{word}#2" if word in places else word] = place
    assert next(names, None) is None
    tags, categories = map(list, zip(*columns, strict=True))
    graph = Graph(words, tags, categories, text=text, spans=spans)
    for place, category in enumerate(categories):
        if category in ("NP[nb]/N", "N/N", "NP/NP"):
            graph.arcs.append(
                Arc(
                    place,
                    next(
                        at
                        for at in range(place, len(words))
                        if categories[at] == "N" or categories[at].startswith(("N/S", "N/("))
                    ),
                    "1",
                )
            )
    for predicate, arguments, slot in re.findall(r"(\S+)>(\S+):(\d)", arcs):
        graph.arcs += [Arc(places[predicate], places[argument], slot) for argument in arguments.split("+")]
    return graph


def cases(table):
    """Paragraphs of a sentence, its kinds, its arcs, and then its facts."""
    rows = [[line.strip() for line in block.strip().split("\n")] for block in table.split("\n\n")]
    return pytest.mark.parametrize("case", rows, ids=[row[0] for row in rows])
