"""Whether graphs are right as wholes: what each factor adds, self-contradictions, and long-range arcs."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from eval.report import cells, table
from graphparse.ablation.plan import COMBINATIONS
from graphparse.ccg.category import FORWARD, Functor, atoms, is_modifier, parse_leniently
from graphparse.evaluation import Scores, evaluate, paired_bootstrap
from graphparse.graph import Graph
from graphparse.parsing.parser import Parser

BASELINE = "ac"  # it labels afterwards
DERIVING = "`--derivations`"
SEPARATORS = (",", ";", ":", "CC", "LRB", "RRB")  # tags that may stand between two fillers of a slot


def factors_table(parser: Parser, sentences: Sequence[Any], gold: list[Graph]) -> str:
    """A jointly trained model, decoded with only some of its factors."""
    found = {name: list(parser.parse_many(sentences, factors=name)) for name in COMBINATIONS}
    found[DERIVING] = list(parser.parse_many(sentences, derivations=True))
    scores = {name: evaluate(gold, graphs) for name, graphs in found.items()}
    rows = [
        (
            name if name == DERIVING else name.upper().replace(",", "+"),
            *cells((each.uf, each.lf, each.lem)),
            *(["", ""] if name == BASELINE else _gains(each, scores[BASELINE])),
            _contradicting(found[name]),
        )
        for name, each in scores.items()
    ]
    rows.append(("the gold graphs", *[""] * 5, _contradicting(gold)))
    header = "`--factors`", "UF", "LF", "wholly right", "LF over AC", "wholly right over AC", "contradictory"
    return table(header, rows)


def _gains(scores: Scores, baseline: Scores) -> list[str]:
    tests = paired_bootstrap(scores, baseline)
    return [
        "{:+.2f} ({:+.2f} to {:+.2f})".format(tests[key].difference, *tests[key].interval)
        for key in ("LF", "LEM")
    ]


def _contradicting(graphs: Sequence[Graph]) -> str:
    return f"{sum(map(contradicts_itself, graphs)) / len(graphs):.1%}"


def contradicts_itself(graph: Graph) -> bool:
    """Whether a slot is filled twice with no coordinator, or a verb's slot for an object has no arc.

    A gap has an arc, to the phrase that it stands for.
    """
    tags, categories = graph.tags or [], graph.categories or []
    fillers = defaultdict(list)
    for arc in graph.arcs:
        fillers[arc.predicate, arc.label].append(arc.argument)
    for one, other in (pair for words in fillers.values() for pair in pairwise(sorted(words))):
        if not any(tags[at] in SEPARATORS or categories[at] == "conj" for at in range(one + 1, other)):
            return True
    return any(
        (word, slot) not in fillers
        for word, category in enumerate(categories)
        if tags[word].startswith("VB")
        for slot in _object_slots(category)
    )


def _object_slots(name: str) -> list[str]:
    category, slots = parse_leniently(name), []
    while isinstance(category, Functor) and atoms(category)[0].name == "S" and not is_modifier(category):
        if category.slash == FORWARD and category.argument.text == "NP":
            slots.append(str(category.arity))
        category = category.result
    return slots


def long_range_table(parsers: dict[str, Parser], banks: dict[str, list[Graph]]) -> str:
    """Unlabelled recall of the gold arcs that are marked long-range, from words alone."""
    rows = []
    for name, parser in parsers.items():
        recalls = [
            _long_range_recall(gold, parser, derivations)
            for gold in banks.values()
            for derivations in (False, True)
        ]
        rows.append((name, *(f"{recall:.1f}" for recall in recalls)))
    return table(("model", *(f"`{bank}`{way}" for bank in banks for way in ("", ", derivations"))), rows)


def _long_range_recall(gold: list[Graph], parser: Parser, derivations: bool) -> float:
    found = parser.parse_many([Graph(graph.words) for graph in gold], derivations=derivations)
    right = wanted = 0
    for expected, graph in zip(gold, found, strict=True):
        pairs = {arc[:2] for arc in expected.arcs if arc.long_range}
        right += len(pairs & {arc[:2] for arc in graph.arcs})
        wanted += len(pairs)
    return 100 * right / wanted
