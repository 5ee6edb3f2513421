r"""Writing the Parallel Meaning Bank's derivations, which are Prolog terms::

    ccg(1,
     ba(s:dcl,
      t(np, 'We', [lemma:'we', pos:'PRP']),
      t(s:dcl\np, 'won', [lemma:'win', pos:'VBD']))).

A fact ``id('name', [1]).`` before a derivation names it.
"""

from graphparse.ccg import category as categories
from graphparse.ccg.category import Category
from graphparse.ccg.constituents import Constituent, constituents
from graphparse.ccg.rules import ABSORPTIONS, Rule
from graphparse.errors import InputError
from graphparse.formats.attributes import attributes_of
from graphparse.formats.ccg import prolog_writer
from graphparse.graph import Graph

FRAME = prolog_writer.FRAME


def render(graph: Graph, number: int) -> str:
    """A derivation as a ``ccg`` fact. Its categories keep CCGbank's features, and head flags are lost."""
    if graph.derivation is None or graph.derivation.fragments() != 1:
        raise InputError("the pmb format needs a derivation that spans the sentence; try --join-fragments")
    tokens = attributes_of(graph)

    def opening(node: Constituent) -> str:
        category = _spell(node.category)
        if len(node.children) == 2:
            rule = ABSORPTIONS[node.use.primary] if node.use.rule is Rule.UNKNOWN else node.use.rule
            return f"{rule.prolog}({category}"
        if node.children:
            return f"lx({category}, {_spell(node.children[0].category)}"
        given = tokens[node.start] | ({"pos": graph.tags[node.start]} if graph.tags else {})
        listed = ", ".join(f"{prolog_writer.name(key)}:{_value(value)}" for key, value in given.items())
        return f"t({category}, {_value(graph.words[node.start])}, [{listed}]"

    for node in graph.derivation.nodes:
        categories.parse(node.category)  # what cannot be read cannot be respelt
    named = f"id({_value(graph.id)}, [{number}]).\n" if graph.id else ""
    fact = prolog_writer.fact(number, constituents(graph.derivation)[0], opening)
    return named + fact


def _spell(category: Category) -> str:
    if category.conj:
        category = categories.functor(category, categories.BACKWARD, category)
    return category.text.lower().replace("[x]", ":X").replace("[", ":").replace("]", "")


def _value(value: object) -> str:
    if isinstance(value, list):
        return f"[{','.join(_value(str(item) if isinstance(item, list) else item) for item in value)}]"
    if type(value) is int:
        return str(value)
    return prolog_writer.quoted(str(value))
