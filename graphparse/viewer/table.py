"""A table for people to read on a terminal, for output only: one row a word."""

from graphparse.display import columns, visible
from graphparse.graph import Decoding, Graph
from graphparse.meaning import predicates
from graphparse.viewer import proof

_WIDEST_COLUMN = 40  # a longer cell, such as a URL, pushes only its own row to the right


def render(graph: Graph, number: int) -> str:
    """The sentence, its words with their arguments, who did what, how the search ended, and any proof."""
    lines = [proof.heading(graph, number)]
    if graph.words:
        notes = _triples(graph) + ([_verdict(graph.decoding)] if graph.decoding else [])
        lines += ["", *_grid(graph), *([""] if notes else []), *notes]
    if graph.derivation:
        lines += proof.lines(graph)
    return "\n".join(lines) + "\n\n"


def _grid(graph: Graph) -> list[str]:
    table = {
        "#": [str(index) for index in range(len(graph.words))],
        "word": graph.words,
        "tag": graph.tags,
        "category": graph.categories,
        "arguments": _arguments(graph),
    }
    padded = [_column(heading, cells) for heading, cells in table.items() if cells and any(cells)]
    return [("  " + "  ".join(row)).rstrip() for row in zip(*padded, strict=True)]


def _column(heading: str, cells: list[str]) -> list[str]:
    cells = [visible(cell) for cell in (heading, *cells)]
    width = max(size for size in map(columns, cells) if size <= _WIDEST_COLUMN)
    cells.insert(1, "-" * width)
    return [cell + " " * (width - columns(cell)) for cell in cells]


def _arguments(graph: Graph) -> list[str]:
    cells: list[list[str]] = [[] for _ in graph.words]
    for top in graph.tops:
        cells[top].append("(top)")
    for arc in sorted(graph.arcs, key=lambda arc: (arc.label or "", arc.argument)):
        label = f"{arc.label}: " if arc.label else ""
        chance = "" if arc.probability is None else f" ({arc.probability:.2f})"
        cells[arc.predicate].append(f"{label}{graph.words[arc.argument]} #{arc.argument}{chance}")
    return [", ".join(cell) for cell in cells]


def _triples(graph: Graph) -> list[str]:
    lines = []
    for predicate in (each for whole in predicates(graph) for each in whole.pairings or [whole]):
        verb = f"(not) {predicate.word}" if predicate.negated else predicate.word
        subjects = ", ".join(subject.word for subject in predicate.subjects)
        objects = ", ".join(argument.word for argument in predicate.objects or predicate.complements)
        if predicate.is_verb and (subjects or objects):
            line = f"    {subjects or '?'} -> {verb}" + (f" -> {objects}" if objects else "")
            lines.append(visible(line if predicate.stance == "asserted" else f"{line}  ({predicate.stance})"))
    return ["  Who did what:", *lines] if lines else []


def _verdict(decoding: Decoding) -> str:
    search = f"{decoding.iterations} iteration{'' if decoding.iterations == 1 else 's'}"
    if decoding.exact:
        return f"  Certified: the model's best graph over the candidate arcs ({search})."
    return f"  Not certified: a graph with a higher score may exist ({search})."
