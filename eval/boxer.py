"""The share of a file's derivations that use only rules that Boxer has, and the rules that it lacks.

python -m eval.boxer FILE [--from-trees]
"""

import argparse
from collections import Counter
from collections.abc import Iterable

import graphparse
from graphparse.ccg.boxer import missing_rules
from graphparse.graph import Graph

SHOWN = 10


def coverage(graphs: Iterable[Graph]) -> tuple[int, int, Counter[tuple[str, str]]]:
    """How many derivations Boxer has the rules for, out of how many, and how many need each other rule."""
    missing = [set(missing_rules(graph.derivation)) for graph in graphs if graph.derivation]
    return sum(not rules for rules in missing), len(missing), Counter(r for rules in missing for r in rules)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("file")
    parser.add_argument("--from-trees", action="store_true", help="convert the file's trees first")
    arguments = parser.parse_args()
    covered, total, rules = coverage(graphparse.read(arguments.file, from_trees=arguments.from_trees))
    if not total:
        parser.error("the file has no derivations")
    print(f"{covered} of {total} derivations ({covered / total:.1%}) use only rules that Boxer has.")
    for (source, target), count in rules.most_common(SHOWN):
        print(f"{count:6}  {source} => {target}")


if __name__ == "__main__":
    main()
