"""`graphparse.decode`: the joint decoder over a user's own scores."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from graphparse.decoding.frames import Frames
from graphparse.decoding.labels import NAMES, Labelled, read_labelled
from graphparse.decoding.own_factors import Categories, CategoryFactor, Factor, check_factor
from graphparse.decoding.problem import (
    FORWARD,
    NONE,
    PC,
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
from graphparse.decoding.tables import Table, as_numbers, check_parts, is_sparse, read_table
from graphparse.errors import InputError
from graphparse.settings import FACTORS, ParseOptions
from treeconv import conversion
from treeconv.dense import check_square, sibling_triples
from treeconv.grandchildren import grandchild_triples

SHARED = ("slots", "label_pairs")  # by all the sentences of a batch
_NODE_AXES = {"tree": 2, "labels": 2, "categories": 1}  # where an array has others too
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
        labels: Integers, [predicate, argument], with -1 where there is no arc. It is None unless the factor
            "pc" had scores for labels or categories.
        categories: An integer for each node, with -1 for the root. It is None whenever `labels` is.
    """

    adjacency: np.ndarray
    score: float
    bound: float
    exact: bool
    iterations: int
    tree: conversion.Tree | None
    labels: np.ndarray | None = None
    categories: np.ndarray | None = None


def decode(
    scores: Any,
    *,
    pc: Any = None,
    ac: Any = None,
    tree: Any = None,
    siblings: Any = None,
    grandchildren: Any = None,
    labels: Any = None,
    categories: Any = None,
    slots: Any = None,
    label_pairs: Any = None,
    lengths: Iterable[int] | None = None,
    factors: str | Sequence[str] | None = None,
    extra_factors: Sequence[Factor | CategoryFactor] = (),
    max_iterations: int = ParseOptions.max_iterations,
    exact: bool = False,
    time_limit: float = ParseOptions.time_limit,
) -> Any:
    """Find the graph with the highest score, by the joint decoder of Du, Sun and Wan (2015).

    Index 0 is the virtual root, and -inf forbids a part. An array may be sparse, and those after the first
    may be dictionaries by index. What is absent there is forbidden in `scores`, `tree`, `labels` and
    `categories`, and is 0 elsewhere. `slots` and `label_pairs` are dense, and serve a whole batch.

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
        grandchildren: [grandparent, head, dependent], for a tree edge and the one that enters its head.
        labels: [predicate, argument, label], added to an arc's score. Each arc takes one label.
        categories: [word, category]. Each word takes one category. Row 0 goes unused.
        slots: [category, label], for each arc with that label from a word of that category. A third axis
            holds three scores: for having no such arc, for the first, and for each further one.
        label_pairs: [label, next label], among a word's arcs from left to right. Both axes have a further
            last index, for the start and the end. There may be a first axis for the word's category.
        lengths: The words of each sentence, less the root, in a padded batch.
        factors: Some of "pc", "ac" and "ta"; by default, those whose scores are given. Labels and
            categories belong to "pc".
        extra_factors: Factors of your own, each a `Factor` or a `CategoryFactor`.
        max_iterations: When dual decomposition gives up on a sentence.
        exact: Hand the sentences that it gives up on to an integer program.
        time_limit: Seconds that the integer program may spend on each.

    Returns:
        A `Decoded`, or a list of them for a batch.

    Raises:
        InputError: An array has a wrong shape, NaN or +inf; a sentence has too many parts; or every graph
            is proved to have a forbidden part.
        SettingsError: An option is invalid, or an extra factor is seen to give a wrong answer.

    Example:
        >>> scores = [[0, 0, 2], [0, 0, -1], [0, 3, 0]]
        >>> decode(scores).adjacency.nonzero()
        (array([0, 2]), array([2, 1]))
        >>> decode(scores, labels={(0, 2, 0): 0, (2, 1, 0): -1, (2, 1, 1): 1}).labels[2].tolist()
        [-1, 1, -1]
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
    named = {
        "scores": scores,
        "pc": pc,
        "ac": ac,
        "tree": tree,
        "siblings": siblings,
        "grandchildren": grandchildren,
        "labels": labels,
        "categories": categories,
        "slots": slots,
        "label_pairs": label_pairs,
    }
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
    shared = {name: given[name] for name in SHARED if name in given}
    given = {name: batch for name, batch in given.items() if name not in shared}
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
        yield shared | {
            name: batch[number] if sizes is None else _unpadded(name, batch[number], int(sizes[number]) + 1)
            for name, batch in given.items()
        }


def _unpadded(name: str, padded: Any, nodes: int) -> np.ndarray:
    if is_sparse(padded) or isinstance(padded, Mapping):
        raise InputError(f"lengths are for dense arrays, and {name} is sparse")
    array = as_numbers(name, padded)
    if array.ndim < 2 or len(array) < nodes:
        raise InputError(f"{name} has shape {array.shape}, with no room for a root and {nodes - 1} words")
    return array[(slice(nodes),) * _NODE_AXES.get(name, array.ndim)]


def _decode_sentence(given: dict[str, Any], options: ParseOptions) -> Decoded:
    nodes, tables = _read_tables(given)
    labelled = read_labelled(given, nodes)
    scored = {
        "pc": "pc" in tables or "ac" not in tables or labelled is not None,
        "ac": "ac" in tables,
        "ta": not tables.keys().isdisjoint(("tree", "siblings", "grandchildren")),
    }
    names = options.factors or [name for name in FACTORS if scored[name]]
    factors = [FACTORS.index(name) for name in names]
    labelled = labelled if PC in factors else None
    if not (TA in factors or tables.keys() & set(names) or labelled or options.extra_factors):
        return _positive_arcs(tables["scores"], nodes)
    problem = _problem(tables, nodes, factors, labelled)
    stated, frames, categories = _scores(tables, problem, factors), None, None
    if labelled:
        frames, added = labelled.frames(problem)
        problem, stated = frames.problem, frames.spread(stated, added)
        categories = Categories.of(frames, range(len(labelled.slots)))
    solution, scores = _search(problem, stated, factors, options, categories)
    found = _decoded(problem, solution, TA in factors)
    return _with_labels(found, frames, scores, solution) if frames else found


def _search(
    problem: Problem,
    stated: Parts,
    factors: Sequence[int],
    options: ParseOptions,
    categories: Categories | None,
) -> tuple[Solution, Parts]:
    """Return the solution, and the finite scores that its labels are to be read under."""
    # What a user's factor can gain is unknown, so the cost of a banned part grows until it is outweighed.
    for stretch in (1, 1e3, 1e6) if options.extra_factors else (1,):
        scores, banned = _finite(stated, stretch)
        solution = solve(problem, scores, factors, options, [options.extra_factors], categories)
        scores = categories.pinned(scores) if categories else scores
        used = parts_of(problem, solution, scores.windows, len(scores.grandchildren) > 0)
        if not any(each[marks].any() for each, marks in zip(used, banned, strict=True)):
            return solution, scores
    if solution.exact[0]:
        raise InputError("every graph has a part whose score is -inf, or is absent from a sparse tree")
    solution.score[0] = -np.inf
    return solution, scores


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
        if name not in NAMES
    }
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


def _problem(
    tables: dict[str, Table], nodes: int, factors: Sequence[int], labelled: Labelled | None
) -> Problem:
    """A tree edge comes with an arc, so an edge that has none brings a forbidden one."""
    arcs, edges = _pairs(tables["scores"], nodes), np.empty(0, np.int64)
    if labelled:
        arcs = arcs[labelled.has_label(*np.divmod(arcs, nodes))]
    if TA in factors:
        edges = _pairs(tables.get("tree") or Table((nodes, nodes), np.zeros((nodes, nodes))), nodes)
    keys = np.union1d(arcs, edges)
    predicate, argument = np.divmod(keys, nodes)
    framing = np.isin(keys, edges) | np.isin(argument * nodes + predicate, edges)
    sizes = (np.bincount(ends) ** 2 for ends in (predicate, argument, predicate[framing]))
    parts = sum(int(size.sum()) for size in sizes) // 2
    if "grandchildren" in tables:
        parts += int((np.bincount(predicate[framing]) ** 2).sum())
    check_parts(parts)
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
    if "grandchildren" in tables:
        scores = scores._replace(grandchildren=tables["grandchildren"].at(*grandchild_triples(problem.edges)))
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


def _with_labels(found: Decoded, frames: Frames, scores: Parts, solution: Solution) -> Decoded:
    chosen_frames, chosen_roles = frames.chosen(scores, solution.arcs)
    labels = np.full(found.adjacency.shape, -1)
    labels[found.adjacency] = frames.roles.label[chosen_roles]
    return found._replace(labels=labels, categories=frames.roles.category[chosen_frames].astype(int))
