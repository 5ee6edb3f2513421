"""Writing the extended AUTO of EasyCCG and depccg, which adds rule names, lemmas, entities and chunks."""

from graphparse.formats.ccg.analyses import analyses, tokens
from graphparse.formats.checks import as_field
from graphparse.graph import Graph


def render(graph: Graph, number: int) -> str:
    """Each of the n best repeats the ID line. That holds nothing else, or ccg2lambda could not read it."""
    header = f"ID={as_field(graph.id or str(number))}\n"
    if not graph.words:
        return header
    words, texts = tokens(graph), []
    for analysis in analyses(graph):
        pieces = []
        for node, _, descending in analysis.tree().walk():
            if node.children:
                opening = f"(<T {node.category} {node.use.rule.candc} {node.head} {len(node.children)}>"
                pieces.append(opening if descending else ")")
            elif descending:
                word, lemma, tag, chunk, entity = map(as_field, words[node.start])
                pieces.append(f"(<L {node.category} {word} {lemma} {tag} {entity} {chunk} {node.category}>)")
        texts.append(f"{header}{' '.join(pieces)}\n")
    return "".join(texts)
