"""Graphviz's DOT language, for output only: one digraph a sentence."""

from graphparse.display import visible
from graphparse.graph import Graph

# Graphviz expands backslash escapes and HTML entities even in plain labels.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})


def render(graph: Graph, number: int) -> str:
    """Words are boxes, tops have a double border, and long-range arcs are dashed."""
    lines = [
        f"digraph {_quote(graph.id or str(number))} {{",
        '  node [shape=box, style=rounded, fontname="Helvetica"];',
        '  edge [fontname="Helvetica", fontsize=11];',
    ]
    tops = set(graph.tops)
    for index, word in enumerate(graph.words):
        notes = [notes[index] for notes in (graph.tags, graph.categories) if notes and notes[index] != "_"]
        lines.append(f"  {index} [label={_quote(word, *notes)}{', peripheries=2' if index in tops else ''}];")
    for arc in graph.arcs:
        style = ", style=dashed" if arc.long_range else ""
        lines.append(f"  {arc.predicate} -> {arc.argument} [label={_quote(arc.label or '')}{style}];")
    return "\n".join([*lines, "}\n"])


def _quote(*lines: str) -> str:
    return '"' + "\\n".join(visible(line).translate(_ESCAPES) for line in lines) + '"'
