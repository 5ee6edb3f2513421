"""The XML of the C&C parser, and Jigg's XML, which ccg2lambda reads."""

import html

from graphparse.ccg.constituents import Constituent
from graphparse.display import visible
from graphparse.formats.ccg.analyses import MAX_INDENT, Token, analyses, tokens
from graphparse.graph import Graph

# Each feature gets a value. ccg2lambda's converters give one to the comma too, and its templates expect it.
_VALUED = str.maketrans({"]": "=true]", ",": "=true,"})
_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
CANDC = f"{_DECLARATION}<candc>\n", "</candc>\n"
JIGG = f"{_DECLARATION}<root>\n <document>\n  <sentences>\n", "  </sentences>\n </document>\n</root>\n"


def render_candc(graph: Graph, number: int) -> str:
    """A ``ccg`` element for each of the n best. It bears the sentence's number and its rank, as in depccg."""
    words, lines = tokens(graph), []
    for rank, analysis in enumerate(analyses(graph), 1):
        lines.append(f"<ccg{_attributes(sentence=number, id=rank)}>")
        for node, depth, descending in analysis.tree().walk():
            indent = " " * min(depth + 1, MAX_INDENT)
            if node.children:
                opening = f"<rule{_attributes(type=node.use.rule.candc, cat=node.category)}>"
                lines.append(indent + (opening if descending else "</rule>"))
            elif descending:
                token = words[node.start]
                lines.append(f"{indent}<lf{_word(node, token, word=token.word, lemma=token.lemma)}/>")
        lines.append("</ccg>")
    return "\n".join(lines) + "\n"


def render_jigg(graph: Graph, number: int) -> str:
    """Sentences count from 0, and lemmas are in lower case, as ccg2lambda's own converters have them."""
    name = f"s{number - 1}"
    if not graph.words:
        return f'   <sentence id="{name}"><tokens/></sentence>\n'
    trees = [(analysis.tree(), analysis.score) for analysis in analyses(graph)]
    leaves = (node for node in trees[0][0].top_down() if not node.children)
    lines = [f'<sentence id="{name}">', " <tokens>"]
    for leaf, token in zip(leaves, tokens(graph), strict=True):
        spelling = {"id": f"{name}_{leaf.start}", "surf": token.word, "base": token.lemma.lower()}
        lines.append(f"  <token{_word(leaf, token, **spelling)}/>")
    lines.append(" </tokens>")
    ids: dict[Constituent, str] = {}
    for rank, (tree, score) in enumerate(trees):
        for node in tree.top_down():
            ids[node] = f"{name}_sp{len(ids)}"
        lines.append(f" <ccg{_attributes(id=f'{name}_ccg{rank}', root=ids[tree], score=score)}>")
        for node in tree.top_down():
            span = _attributes(
                id=ids[node],
                root="true" if node is tree else None,
                begin=node.start,
                end=node.end,
                category=node.category.text.translate(_VALUED),
                rule=node.use.rule.candc or None,
                child=" ".join(ids[child] for child in node.children) or None,
                terminal=None if node.children else f"{name}_{node.start}",
            )
            lines.append(f"  <span{span}/>")
        lines.append(" </ccg>")
    return "".join(f"   {line}\n" for line in [*lines, "</sentence>"])


def _word(leaf: Constituent, token: Token, **spelling: str) -> str:
    labels = {"pos": token.tag, "chunk": token.chunk, "entity": token.entity, "cat": leaf.category}
    return _attributes(start=leaf.start, span=1, **spelling, **labels)


def _attributes(**values: object) -> str:
    given = ((name, str(value)) for name, value in values.items() if value is not None)
    return "".join(f' {name}="{html.escape(visible(text))}"' for name, text in given)
