"""Object relatives inside subjects, spliced together from labelled sentences.

News seldom has "The firm that Acme bought wants ...", and a model that has not met two verbs in a row
takes the second for an object. So one sentence's subject and verb go after another's subject.
"""

from collections.abc import Sequence

import numpy as np

from graphparse.graph import Arc, Graph

TRANSITIVE, RELATIVE = r"(S[dcl]\NP)/NP", r"(NP\NP)/(S[dcl]/NP)"
FINITE, NOMINAL = ("VBD", "VBZ", "VBP", "MD"), ("DT", "JJ", "NN", "PRP")
COPULAS = ("is", "are", "was", "were", "'s", "'m", "'re", "am", "became", "remains", "remain")
PRONOUNS, SHARES = ("that", "which", ""), (0.6, 0.25, 0.15)
LONGEST_SUBJECT, LONGEST_HOST = 4, 22  # words


def spliced(graphs: Sequence[Graph], count: int, random: np.random.Generator) -> list[Graph]:
    hosts, clauses = [], []
    for graph in graphs:
        words, tags, categories = graph.words, graph.tags or [], graph.categories or []
        if (verb := _opening_verb(graph)) is None:
            continue
        if words[0] == "The" and tags[verb - 1] in ("NN", "NNS") and len(words) <= LONGEST_HOST:
            hosts.append((graph, verb))
        if categories[verb] == TRANSITIVE and words[verb] not in COPULAS:
            clauses.append((graph, verb))
    made = []
    for index in random.integers(len(hosts), size=count):
        (host, place), (donor, verb) = hosts[index], clauses[random.integers(len(clauses))]
        made.append(splice(host, place, donor, verb, str(random.choice(PRONOUNS, p=SHARES))))
    return made


def _opening_verb(graph: Graph) -> int | None:
    """Where the finite verb is, if the sentence opens with its subject and that is a plain noun phrase."""
    for place, tag in enumerate((graph.tags or [])[: LONGEST_SUBJECT + 1]):
        if not tag.startswith(NOMINAL):
            has_subject = any(arc[:3] == (place, place - 1, "1") for arc in graph.arcs)
            return place if tag in FINITE and has_subject else None
    return None


def splice(host: Graph, place: int, donor: Graph, verb: int, pronoun: str) -> Graph:
    """Put the pronoun, if any, and the donor's words up to its verb, before the host's word at `place`."""
    assert host.tags and host.categories and donor.tags and donor.categories
    clause = list(zip(donor.words, donor.tags, donor.categories, strict=True))[: verb + 1]
    if not donor.tags[0].startswith("NNP") and donor.words[0] != "I":
        clause[0] = (clause[0][0].lower(), *clause[0][1:])
    clause[:0] = [(pronoun, "WDT", RELATIVE)] * bool(pronoun)
    rows = list(zip(host.words, host.tags, host.categories, strict=True))
    rows[place:place] = clause
    noun, start = place - 1, place + bool(pronoun)
    moved = [word + len(clause) * (word >= place) for word in range(len(host.words))]
    arcs = [Arc(moved[p], moved[a], label) for p, a, label, *_ in host.arcs]
    arcs += [Arc(p + start, a + start, label) for p, a, label, *_ in donor.arcs if max(p, a) <= verb]
    arcs += [Arc(start + verb, noun, "2")]
    arcs += [Arc(place, noun, "1"), Arc(place, start + verb, "2")] * bool(pronoun)
    words, tags, categories = map(list, zip(*rows, strict=True))
    return Graph(words, tags, categories, sorted(arcs))
