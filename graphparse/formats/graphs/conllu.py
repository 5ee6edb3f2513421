"""Reading CoNLL-U. Arcs come from the enhanced graph in DEPS, and `Graph.tree` from HEAD."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from graphparse.errors import InputError, shown
from graphparse.files.source import Line, Source
from graphparse.formats.checks import BLANK, commented_blocks, each, keep, number_in, unless_blank
from graphparse.graph import Arc, Graph

# What our writer adds, so that a graph that is not Universal Dependencies reads back as it was.
MADE_UP_TREE = "# basic_tree = spanning tree of the graph"
CATEGORY, ARCS = "CCG=", "Arcs="

METADATA = re.compile(r"#\s*(sent_id|text)\s*=\s*(.*)")
BARE_ID = re.compile(r"#([0-9]+)$")  # as in SDP, and in the CoNLL-U that SuPar makes of it
RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})$")
EMPTY_NODE = re.compile(r"([0-9]{1,9})\.([0-9]{1,9})$")
_OURS = re.compile(rf"(?:^|\|)({CATEGORY}|{ARCS})([^|]*)")
_ESCAPED = re.compile(r"%(25|7C|2C|20)")


class Row(NamedTuple):
    id: str
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: str
    deprel: str
    deps: str
    misc: str


def read(source: Source) -> Iterator[Graph | InputError]:
    # The first sentence may be the one with no edges.
    ahead = (line.split("\t") for line in (() if source.is_live else source.peek()))
    deps = {cells[8].strip() for cells in ahead if len(cells) >= 10 and cells[0].isdigit()}
    use = _UseOfDeps(is_filled=bool(deps - {"", BLANK}))
    blocks = ((start, block) for start, block in commented_blocks(source.lines()) if _is_sentence(block))
    return each(source, blocks, lambda block: _parse(block, source, use))


def _is_sentence(block: list[Line]) -> bool:
    return any(not line.startswith("#") or METADATA.match(line) for _, line in block)


@dataclass
class _UseOfDeps:
    """Tells whether a sentence with nothing in DEPS has an empty graph, or has only a basic tree."""

    is_filled: bool
    is_sparse: bool = False

    def is_enhanced(self, rows: list[Row], comments: list[str]) -> bool:
        """Joined UD treebanks may differ in this. They have sent_id, and leave no word out of a graph."""
        blanks = [row.deps == BLANK for row in rows]
        if not all(blanks):
            self.is_filled, self.is_sparse = True, self.is_sparse or any(blanks)
            return True
        return self.is_sparse or (self.is_filled and not any("sent_id" in comment for comment in comments))


def _parse(block: list[Line], source: Source, use: _UseOfDeps) -> Graph:
    comments = [line.rstrip() for _, line in block if line.startswith("#")]
    numbers, rows, ranges, empty_nodes = _rows(block)
    _, words, lemmas, upos, xpos, feats, *_ = zip(*rows, strict=True)
    graph = Graph(list(words), tags=unless_blank(xpos) or unless_blank(upos))
    graph.id = next((match[1] for match in map(BARE_ID.match, comments) if match), None)
    for match in filter(None, map(METADATA.match, comments)):
        setattr(graph, "id" if match[1] == "sent_id" else "text", match[2].rstrip())
    misc, categories, overrides = zip(*(_split_misc(row.misc) for row in rows), strict=True)
    graph.categories = unless_blank(categories)

    heads = [(row.head, number) for row, number in zip(rows, numbers, strict=True)]
    has_tree = any(head != BLANK for head, _ in heads)
    tree = [number_in(head, 0, len(rows), "HEAD", line) - 1 for head, line in heads] if has_tree else None
    enhanced = use.is_enhanced(rows, comments) or any(overrides)
    if tree and not enhanced:
        source.notices["with no enhanced graph in DEPS: the basic tree is used"] += 1
    edges = [_edges(row, override, enhanced) for row, override in zip(rows, overrides, strict=True)]
    other_edges = _add_edges(graph, edges, numbers, {node[0] for node in empty_nodes})

    if MADE_UP_TREE in comments:
        comments.remove(MADE_UP_TREE)
    else:
        graph.tree = tree
        gold = {"relations": [row.deprel for row in rows], "no_tree": tree is None, "no_deps": not enhanced}
        keep(graph, "conllu", gold | {"empty_nodes": empty_nodes, "edges": other_edges}, gold=True)
    columns = {"lemmas": lemmas, "upos": upos, "feats": feats, "misc": misc}
    rest = {
        "comments": comments != metadata(graph.id, graph.text) and comments,
        "ranges": ranges,
        "tags_are_upos": graph.tags is not None and unless_blank(xpos) is None,
    }
    keep(graph, "conllu", {name: unless_blank(values) for name, values in columns.items()} | rest)
    return graph


def metadata(name: str | None, text: str | None) -> list[str]:
    return [f"# {key} = {value}" for key, value in (("sent_id", name), ("text", text)) if value]


def _rows(block: list[Line]) -> tuple[list[int], list[Row], list[list[str]], list[list[str]]]:
    """Sort the lines into words (with their line numbers), multiword ranges and empty nodes."""
    numbers: list[int] = []
    rows: list[Row] = []
    ranges: list[list[str]] = []
    empty_nodes: list[list[str]] = []
    covered = 0
    for number, line in block:
        if line.startswith("#"):
            continue
        cells = _cells(line, number)
        if cells[0] == str(len(rows) + 1):
            numbers.append(number)
            rows.append(Row(*cells))
        elif (span := RANGE.match(cells[0])) and covered < len(rows) + 1 == int(span[1]) <= int(span[2]):
            ranges.append(cells)
            covered = int(span[2])
        elif (node := EMPTY_NODE.match(cells[0])) and int(node[1]) == len(rows):
            empty_nodes.append(cells)
        else:
            hint = "; is a blank line missing before it?" if cells[0] == "1" else ""
            raise InputError(f"expected the ID {len(rows) + 1}, not {shown(cells[0])}{hint}", line=number)
    if not rows:
        raise InputError("the sentence has no words")
    if covered > len(rows):
        raise InputError(f"the range {ranges[-1][0]} runs past the last word")
    return numbers, rows, ranges, empty_nodes


def _cells(line: str, number: int) -> list[str]:
    cells = line.strip(" ").split("\t") if "\t" in line else line.split()
    while len(cells) > 10 and not cells[-1].strip():
        cells.pop()
    if len(cells) != 10:
        raise InputError(f"expected 10 columns separated by tabs, found {len(cells)}", line=number)
    if not cells[1].strip():
        raise InputError(f"the FORM of word {shown(cells[0])} is empty", line=number)
    return [cell.strip() or BLANK for cell in cells] if " " in line or "" in cells else cells


def _split_misc(misc: str) -> tuple[str, str, str | None]:
    """Take our category and arcs out of a MISC cell."""
    ours = dict(_OURS.findall(misc))
    rest = (_OURS.sub("", misc).removeprefix("|") or BLANK) if ours else misc
    return rest, _unescape(ours.get(CATEGORY, BLANK)), ours.get(ARCS)


def _unescape(text: str) -> str:
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text) if "%" in text else text


def _edges(row: Row, override: str | None, enhanced: bool) -> list[str]:
    if not enhanced:
        return [] if row.head == BLANK else [f"{row.head}:{row.deprel}"]
    edges = override.split(",") if override else row.deps.split("|")
    return [] if edges == [BLANK] else edges


def _add_edges(graph: Graph, edges: list[list[str]], numbers: list[int], empty: set[str]) -> list[list[str]]:
    """Add arcs and tops. Return, as [word's ID, head, label], the edges that neither can hold."""
    others = []
    for index, number in enumerate(numbers):
        for edge in edges[index]:
            head, _, label = edge.partition(":")
            if not label:
                raise InputError(f"DEPS must hold head:relation pairs, not {shown(edge)}", line=number)
            if head in empty or (head == "0" and label != "root"):
                others.append([str(index + 1), head, label])
            if head in empty:
                continue
            predicate = number_in(head, 0, len(numbers), "a head in DEPS", number) - 1
            if predicate >= 0:
                graph.arcs.append(Arc(predicate, index, None if label == BLANK else _unescape(label)))
            elif graph.tops[-1:] != [index]:
                graph.tops.append(index)
    return others
