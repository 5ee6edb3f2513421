"""`graphparse.decode`: the joint decoder over a user's own scores."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from graphparse.decoding.extra import Factor, check_factor
from graphparse.decoding.problem import (
    FORWARD,
    NONE,
    REVERSED,
    TA,
    Parts,
    Problem,
    Solution,
    make_problem,
    parts_of,
    zero_parts,
)
from graphparse.decoding.solving import solve
from graphparse.decoding.tables import Table, as_numbers, is_sparse, read_table
from graphparse.errors import InputError
from graphparse.settings import FACTORS, ParseOptions
from treeconv import conversion
from treeconv.dense import check_square, sibling_triples

MAX_PARTS = 25_000_000  # as many as 250 words have with nothing forbidden
LARGEST = 1e100  # sums of scores, and the multipliers that grow to match them, must not overflow
_LABELS = np.array([conversion.FORWARD, conversion.REVERSED, conversion.NONE])


class Decoded(NamedTuple):
    """A sentence's best graph, and how the search ended.

    Attributes:
        adjacency: Boolean, [predicate, argument], with index 0 the virtual root.
        score: The graph's score, or -inf if none was found that every factor allows.
        bound: No graph scores higher.
        exact: Whether the graph is proved to be the best.
        iterations: Of dual decomposition.
        tree: The tree that frames the graph, if the factor "ta" took part.
    """

    adjacency: np.ndarray
    score: float
    bound: float
    exact: bool
    iterations: int
    tree: conversion.Tree | None


def decode(
    scores: Any,
    *,
    pc: Any = None,
    ac: Any = None,
    tree: Any = None,
    siblings: Any = None,
    lengths: Iterable[int] | None = None,
    factors: str | Sequence[str] | None = None,
    extra_factors: Sequence[Factor] = (),
    max_iterations: int = ParseOptions.max_iterations,
    exact: bool = False,
    time_limit: float = ParseOptions.time_limit,
) -> Any:
    """Find the graph with the highest score, by the joint decoder of Du, Sun and Wan (2015).

    Index 0 is the virtual root, and -inf forbids a part. An array may be sparse, and those after the first
    may be dictionaries by index. What is absent there is forbidden in `scores` and `tree`, and 0 elsewhere.

    Args:
        scores: [predicate, argument]. The diagonal and column 0 go unused. A list of such arrays, or one
            with a further first axis, is a batch, and then the other arrays are batches too.
        pc: [predicate, argument, next argument], from left to right. The predicate's own index stands
            before its first argument and after its last.
        ac: [argument, predicate, next predicate], likewise.
        tree: [head, dependent, label], for a projective tree with one word under the root. The labels are
            0, the graph has this arc; 1, it has the reverse; and 2, it need have neither.
            With no third axis, every edge has the label 0.
        siblings: [head, sibling, dependent], as in `treeconv.decode`.
        lengths: The words of each sentence, less the root, in a padded batch.
        factors: Some of "pc", "ac" and "ta"; by default, those whose scores are given.
        extra_factors: Objects with the methods `best` and `score`.
        max_iterations: When dual decomposition gives up on a sentence.
        exact: Hand the sentences that it gives up on to an integer program.
        time_limit: Seconds that the integer program may spend on each.

    Returns:
        A `Decoded`, or a list of them for a batch.

    >>> decode([[0, 0, 2], [0, 0, -1], [0, 3, 0]]).adjacency.nonzero()
    (array([0, 2]), array([2, 1]))
    """
    options = ParseOptions(
        factors,
        max_iterations=max_iterations,
        exact=exact,
        time_limit=time_limit,
        extra_factors=extra_factors,
    )
    for factor in options.extra_factors:
        check_factor(factor)
    named = {"scores": scores, "pc": pc, "ac": ac, "tree": tree, "siblings": siblings}
    given = {name: array for name, array in named.items() if array is not None or name == "scores"}
    if not _is_batch(scores):
        if lengths is not None:
            raise InputError("lengths are for a batch, and scores has one sentence")
        return _decode_sentence(given, options)
    found = []
    for number, sentence in enumerate(_sentences(given, lengths)):
        try:
            found.append(_decode_sentence(sentence, options))
        except InputError as error:
            raise InputError(f"sentence {number}: {error}") from None
    return found


def _is_batch(scores: Any) -> bool:
    if not isinstance(scores, list | tuple):
        return getattr(scores, "ndim", 0) == 3 and not is_sparse(scores)
    return not scores or is_sparse(scores[0]) or as_numbers("scores", scores[0]).ndim == 2


def _sentences(given: dict[str, Any], lengths: Iterable[int] | None) -> Iterator[dict[str, Any]]:
    count = len(given["scores"])
    for name, batch in given.items():
        listed = isinstance(batch, list | tuple) or (getattr(batch, "ndim", 0) > 0 and not is_sparse(batch))
        if not listed or len(batch) != count:
            raise InputError(f"{name} must be a batch of {count}, like scores")
    sizes = (
        None
        if lengths is None
        else as_numbers("lengths", lengths if hasattr(lengths, "ndim") else [*lengths])
    )
    if sizes is not None and (sizes.shape != (count,) or (sizes % 1 != 0).any() or (sizes < 0).any()):
        raise InputError(f"lengths must be {count} whole numbers from 0 up")
    for number in range(count):
        yield {
            name: batch[number] if sizes is None else _unpadded(name, batch[number], int(sizes[number]) + 1)
            for name, batch in given.items()
        }


def _unpadded(name: str, padded: Any, nodes: int) -> np.ndarray:
    if is_sparse(padded) or isinstance(padded, Mapping):
        raise InputError(f"lengths are for dense arrays, and {name} is sparse")
    array = as_numbers(name, padded)
    if array.ndim < 2 or len(array) < nodes:
        raise InputError(f"{name} has shape {array.shape}, with no room for a root and {nodes - 1} words")
    return array[(slice(nodes),) * (2 if name == "tree" else array.ndim)]


def _decode_sentence(given: dict[str, Any], options: ParseOptions) -> Decoded:
    nodes, tables = _read_tables(given)
    scored = [name for name in ("pc", "ac") if name in tables] or ["pc"]
    names = options.factors or scored + ["ta"] * ("tree" in tables or "siblings" in tables)
    factors = [FACTORS.index(name) for name in names]
    if TA not in factors and not tables.keys() & set(names) and not options.extra_factors:
        return _positive_arcs(tables["scores"], nodes)
    problem = _problem(tables, nodes, factors)
    stated = _scores(tables, problem, factors)
    # What a user's factor can gain is unknown, so the cost of a banned part grows until it is outweighed.
    for stretch in (1, 1e3, 1e6) if options.extra_factors else (1,):
        scores, banned = _finite(stated, stretch)
        solution = solve(problem, scores, factors, options, [options.extra_factors])
        broken = any(
            used[marks].any() for used, marks in zip(parts_of(problem, solution), banned, strict=True)
        )
        if not broken:
            break
    else:
        if solution.exact[0]:
            raise InputError("every graph has a part whose score is -inf, or is absent from a sparse tree")
        solution.score[0] = -np.inf
    return _decoded(problem, solution, TA in factors)


def _read_tables(given: dict[str, Any]) -> tuple[int, dict[str, Table]]:
    first = given["scores"] if is_sparse(given["scores"]) else as_numbers("scores", given["scores"])
    try:
        nodes = check_square(first)
    except ValueError as error:
        raise InputError(f"scores: {error}") from None
    square: tuple[int, ...] = (nodes, nodes)
    shapes = {"scores": [square], "tree": [(*square, 3), square]}
    tables = {
        name: read_table(name, array, shapes.get(name, [(nodes,) * 3]), -np.inf if name in shapes else 0.0)
        for name, array in (given | {"scores": first}).items()
    }
    for name, table in tables.items():
        if (
            table.values.dtype.itemsize > 4
            and (np.isfinite(table.values) & (abs(table.values) > LARGEST)).any()
        ):
            raise InputError(f"{name} has a score beyond ±{LARGEST:g}; to forbid a part, use -inf")
    return nodes, tables


def _pairs(table: Table, nodes: int) -> np.ndarray:
    """The keys of the pairs that have a finite score and lead to another word."""
    one, other, *_ = table.finite()
    return np.unique((one * nodes + other)[(one != other) & (other > 0)])


def _positive_arcs(scores: Table, nodes: int) -> Decoded:
    """Where nothing ties arcs together, each is chosen for itself."""
    places, adjacency = np.divmod(_pairs(scores, nodes), nodes), np.zeros((nodes, nodes), np.bool_)
    values = scores.at(*places)
    adjacency[places], total = values > 0, float(values[values > 0].sum())
    return Decoded(adjacency, total, total, True, 1, None)


def _problem(tables: dict[str, Table], nodes: int, factors: Sequence[int]) -> Problem:
    """A tree edge comes with an arc, so an edge that has none brings a forbidden one."""
    arcs, edges = _pairs(tables["scores"], nodes), np.empty(0, np.int64)
    if TA in factors:
        edges = _pairs(tables.get("tree") or Table((nodes, nodes), np.zeros((nodes, nodes))), nodes)
    keys = np.union1d(arcs, edges)
    predicate, argument = np.divmod(keys, nodes)
    framing = np.isin(keys, edges) | np.isin(argument * nodes + predicate, edges)
    sizes = (np.bincount(ends) ** 2 for ends in (predicate, argument, predicate[framing]))
    if (parts := sum(int(size.sum()) for size in sizes) // 2) > MAX_PARTS:
        raise InputError(f"{parts:,} second-order parts is past the limit of {MAX_PARTS:,}: forbid more arcs")
    return make_problem(np.array([0, nodes]), predicate, argument, 2, None, framing, ~np.isin(keys, arcs))


def _scores(tables: dict[str, Table], problem: Problem, factors: Sequence[int]) -> Parts:
    scores, sides = zero_parts(problem), [side for side in factors if side != TA]
    arcs = np.nan_to_num(tables["scores"].at(problem.predicate, problem.argument), neginf=0)
    for side in sides:
        scores.arcs[side] = arcs / len(sides)
        if table := tables.get(FACTORS[side]):
            nodes = problem.window_nodes(side)
            owner, newer, older = np.where(nodes < 0, nodes[0], nodes)
            scores.windows[problem.windows(side)] = table.at(owner, older, newer)
    if TA not in factors:
        return scores
    head, dependent = problem.edges.head[:, None], problem.edges.dependent[:, None]
    if (tree := tables.get("tree")) and len(tree.shape) == 3:
        scores.edges[:] = tree.at(head, dependent, np.arange(3))
    elif tree:
        scores.edges[:, [FORWARD]], scores.edges[:, [REVERSED, NONE]] = tree.at(head, dependent), -np.inf
    if "siblings" in tables:
        scores.siblings[:] = tables["siblings"].at(*sibling_triples(problem.edges))
    if not sides:
        scores.edges[:, :NONE] += np.append(arcs, 0)[problem.edge_arcs]
    return scores


def _finite(scores: Parts, stretch: float) -> tuple[Parts, Parts]:
    """Put a cost in place of -inf that no graph can make up for, and mark where. A bound stays a bound."""
    banned = Parts(*(array == -np.inf for array in scores))
    cost = 1 + 2 * sum(np.abs(array[~marks]).sum() for array, marks in zip(scores, banned, strict=True))
    return Parts(
        *(np.where(marks, -cost * stretch, array) for array, marks in zip(scores, banned, strict=True))
    ), banned


def _decoded(problem: Problem, solution: Solution, has_tree: bool) -> Decoded:
    adjacency, tree = np.zeros((problem.starts[-1],) * 2, np.bool_), None
    adjacency[problem.predicate, problem.argument] = solution.arcs
    if has_tree:
        heads, labels = np.append(problem.edges.head, -1), np.append(solution.labels, NONE)
        tree = conversion.Tree(heads[solution.incoming].astype(int), _LABELS[labels[solution.incoming]])
    account = (
        array[0].item() for array in (solution.score, solution.bound, solution.exact, solution.iterations)
    )
    return Decoded(adjacency, *account, tree)  # type: ignore[call-arg]
