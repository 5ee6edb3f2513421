"""Trees in Universal Dependencies, written by hand in one line."""

import io

import graphparse

_UPOS = {
    "VERB": "VB VBD VBG VBN VBP VBZ",
    "AUX": "MD",
    "NOUN": "NN NNS",
    "PROPN": "NNP",
    "PRON": "PRP PRP$ WP WP$ WDT EX",
    "DET": "DT",
    "ADJ": "JJ JJR",
    "ADV": "RB RBR WRB",
    "ADP": "IN RP",
    "PART": "TO POS",
    "CCONJ": "CC",
    "NUM": "CD",
    "INTJ": "UH",
}
_FEATURES = {"VBD": "Tense=Past|VerbForm=Fin", "VBN": "Tense=Past|VerbForm=Part"}
_UNIVERSAL = {tag: universal for universal, tags in _UPOS.items() for tag in tags.split()}


def conllu(sketch, *, enhanced=True, penn=True):
    """Each word is FORM/TAG/HEAD/RELATION, and a head is named by its form, or by 0.

    Further /HEAD/RELATION pairs are enhanced edges, which replace the basic one if one is "ref".
    A form that ends in + has no space after it, and digits after # tell equal forms apart.
    """
    items = [item.split("/") for item in sketch.split()]
    numbers = {"0": 0} | {item[0].removesuffix("+"): number for number, item in enumerate(items, 1)}
    lines = []
    for number, (name, tag, *links) in enumerate(items, 1):
        edges = [f"{numbers[head]}:{label}" for head, label in zip(links[::2], links[1::2], strict=True)]
        deps = "|".join(edges[1:] if "ref" in links else edges) if enhanced else "_"
        upos = "AUX" if links[1].startswith(("aux", "cop")) else _UNIVERSAL.get(tag, "PUNCT")
        form, misc = name.removesuffix("+").partition("#")[0], "SpaceAfter=No" if name.endswith("+") else "_"
        cells = number, form, "_", upos, tag if penn else "_", _FEATURES.get(tag, "_")
        analysis = numbers[links[0]], links[1], deps, misc
        lines.append("\t".join(map(str, cells + analysis)))
    return "\n".join(lines) + "\n\n"


def tree(sketch, *, from_trees=False, **columns):
    (graph,) = graphparse.read(io.StringIO(conllu(sketch, **columns)), "conllu", from_trees=from_trees)
    return graph
