r"""Which changes of type Boxer (Bos 2008) gives a meaning to. A sentence with any other gets none.

Boxer has every combinator. It reads a change of type as a silent word, such as "that" or "while", so it has
the change only if its lexicon has such a word's category.
"""

from graphparse.ccg.category import Category, bare, parse
from graphparse.ccg.constituents import strict
from graphparse.ccg.derivation import Derivation
from graphparse.ccg.rules import CHANGING_ABSORPTIONS, Rule

_OF_NOUNS = (r"NP\NP", r"N\N")
_OF_SENTENCES = ("S/S", r"S\S")
_OF_VERBS = (r"(S\NP)\(S\NP)", r"(S\NP)/(S\NP)")
_CHANGES = {
    parse(source): tuple(map(parse, targets))
    for source, targets in {
        "N": ("NP",),
        "NP": ("NP/NP", r"NP/(NP\NP)"),
        r"S\NP": (*_OF_NOUNS, "N/N", *_OF_SENTENCES, *_OF_VERBS),
        "S/NP": _OF_NOUNS,
        r"(S\NP)/NP": (r"NP\NP", "NP/NP"),
        r"S[ng]\NP": ("NP",),
        "S[dcl]": (*_OF_NOUNS, *_OF_SENTENCES),
        "S[dcl]/S[dcl]": _OF_SENTENCES,
        r"S[dcl]\S[dcl]": _OF_SENTENCES,
    }.items()
}
# Beside a mark of punctuation, which Boxer then takes for the functor.
_WITH_PUNCTUATION = {parse(source): tuple(map(parse, _OF_SENTENCES + _OF_VERBS)) for source in ("NP", "S/S")}


def has_change(source: Category, target: Category) -> bool:
    """Whether Boxer has the unary rule from `source` to `target`."""
    return any(bare(target) in _CHANGES.get(key, ()) for key in (source, bare(source)))


def missing_rules(derivation: Derivation) -> list[tuple[str, str]]:
    """The changes of type that Boxer lacks in a derivation as the Prolog writer gives it, as (from, to)."""
    missing = []
    for node in strict(derivation).top_down():
        if node.use.rule is Rule.TYPE_CHANGE:
            source = node.children[0].category
            known = has_change(source, node.category)
        elif node.use.rule in CHANGING_ABSORPTIONS:
            source = node.children[node.use.primary].category
            known = bare(node.category) in _WITH_PUNCTUATION.get(bare(source), ())
        else:
            continue
        if not known:
            missing.append((source.text, node.category.text))
    return missing
