"""PropBank's labels on the English Web Treebank, as evidence for the conversion to CCG.

python -m eval.propbank --data CORPORA           scores the converter's own guesses on dev
python -m eval.propbank --data CORPORA --learn   first writes the converter's lexicon anew, from train
"""

import argparse
import gzip
import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any

import graphparse
from eval import gmb
from graphparse.formats.checks import keep, kept
from graphparse.from_trees import convert, lexicon, vocabulary
from graphparse.from_trees.complements import LIKELY_ARGUMENTS, is_motion
from graphparse.graph import Arc, Graph

NUMBERED = ("ARG0", "ARG1", "ARG2", "ARG3", "ARG4", "ARG5")
HEADER = """\
# Made by `python -m eval.propbank --learn` from PropBank (Palmer et al. 2005; O'Gorman et al. 2018) and
# UD English-EWT (Silveira et al. 2014), both CC BY-SA 4.0, and the Groningen Meaning Bank (Basile et al.
# 2012). A line is an entry and its verbs.
"""


class Sentence:
    """A tree of EWT with PropBank's predicates, of which a sentence that PropBank lacks has none."""

    def __init__(self, graph: Graph, predicates: list[dict[str, Any]]):
        self.graph = graph
        self.heads = graph.tree or []
        self.tags = graph.tags or []
        self.relations: list[str] = kept(graph, "conllu", gold=True)["relations"]
        self.lemmas = [lemma.lower() for lemma in kept(graph, "conllu").get("lemmas", graph.words)]
        self.verbs = {each["at"]: each for each in predicates if self.tags[each["at"]].startswith("VB")}

    def below(self, head: int, *relations: str) -> list[int]:
        return [word for word, above in enumerate(self.heads) if above == head and self.has(word, *relations)]

    def has(self, word: int, *relations: str) -> bool:
        return self.relations[word] in relations or self.relations[word].partition(":")[0] in relations

    def role(self, verb: int, word: int) -> str | None:
        return next((label for label, start, end in self.verbs[verb]["roles"] if start <= word < end), None)

    def phrases(self) -> Iterator[tuple[int, int, int, bool]]:
        """Each prepositional phrase after a verb: verb, preposition, object, and whether it is numbered."""
        for word, verb in enumerate(self.heads):
            gerund = self.relations[word] == "advcl" and self.tags[word] == "VBG"
            if verb not in self.verbs or word < verb or not (self.relations[word] == "obl" or gerund):
                continue
            links = [link for link in self.below(word, "case", "mark") if self.tags[link] in ("IN", "TO")]
            role = self.role(verb, word)
            if links and role and role.startswith("ARG"):
                yield verb, links[0], word, role in NUMBERED[1:]

    def gaps(self) -> Iterator[Arc]:
        """An edge from a verb to each noun that UD leaves unlinked, where the verb may have a gap for it."""
        linked = {arc[:2] for arc in self.graph.arcs}
        for verb in self.verbs:
            for noun in self._fillers(verb):
                if (verb, noun) not in linked and (relation := self._relation(verb, noun)):
                    yield Arc(verb, noun, relation)

    def _fillers(self, verb: int) -> list[int]:
        head = self.heads[verb]
        infinitive = any(self.tags[mark] == "TO" for mark in self.below(verb, "mark"))
        fillers = [noun for other in self.below(verb, "conj") for noun in self.below(other, "obj")]
        if self.relations[verb] == "acl" and infinitive:
            fillers.append(head)
        elif infinitive and self.has(verb, "xcomp", "ccomp", "advcl") and self.tags[head].startswith("JJ"):
            fillers += self.below(head, "nsubj")
        return fillers

    def _relation(self, verb: int, noun: int) -> str | None:
        """What the noun is to the verb, where "advmod" tells the converter that there is no gap."""
        role = self.role(verb, noun)
        if role not in NUMBERED:
            return "advmod"
        if noun > verb:
            return None if self.below(verb, "obj", "aux:pass") or role == "ARG0" else "obj"
        if role == "ARG0" or self.below(verb, "aux:pass"):
            return "nsubj"
        if self.below(verb, "obj", "ccomp", "xcomp"):
            return None
        agent = any(label == "ARG0" for label, _, _ in self.verbs[verb]["roles"])
        transitive = agent or self.lemmas[verb] in lexicon.verbs("transitive")
        return "obj" if role == "ARG1" and transitive else None

    def informed(self) -> Graph:
        """The tree with what PropBank says of its phrases and gaps, in labels that the converter obeys."""
        relations = list(self.relations)
        for verb, link, word, is_argument in self.phrases():
            moves = is_motion(self.lemmas[verb], self.lemmas[link])
            relations[word] += ":arg" if is_argument and not moves else ":mod"
        graph = replace(self.graph, arcs=[*self.graph.arcs, *self.gaps()], extra=dict(self.graph.extra))
        graph.extra["annotation"] = {}
        keep(graph, "conllu", {"relations": relations}, gold=True)
        return graph


def sentences(data: Path, split: str) -> Iterator[Sentence]:
    with gzip.open(data / "propbank" / f"{split}.jsonl.gz", "rt", encoding="utf-8") as lines:
        labelled = {row["id"]: row["predicates"] for row in map(json.loads, lines)}
    for graph in graphparse.read(data / "ud" / "ewt" / f"{split}.conllu.gz"):
        yield Sentence(graph, labelled.get(graph.id, []))


def converted_ewt(data: Path, split: str) -> Iterator[Graph]:
    """EWT's train or dev as CCG, with PropBank applied. A sentence that fails has no derivation."""
    for sentence in sentences(data, split):
        graph = convert(sentence.informed())
        yield graph if graph.derivation else convert(sentence.graph)


def learn(train: list[Sentence], news: list[Graph]) -> dict[str, set[str]]:
    """The entries of the lexicon, each with its verbs. `news` is the GMB's."""
    entries = defaultdict(set)
    for entry, verb in (*_prepositions(train, news), *_particles(train), *_objects(train)):
        entries[entry].add(verb)
    return entries


def _prepositions(train: list[Sentence], news: list[Graph]) -> Iterator[tuple[str, str]]:
    """The models learn from the GMB too, so it has a say. A pair on which the two disagree is left out."""
    ours = Counter(
        (each.lemmas[verb], each.lemmas[link], is_argument)
        for each in train
        for verb, link, _, is_argument in each.phrases()
    )
    theirs = Counter(phrase for graph in news for phrase in gmb.phrases(graph))
    both = ours + theirs
    for verb, link in {key[:2] for key in both}:
        leanings = [seen[verb, link, True] - seen[verb, link, False] for seen in (ours, theirs)]
        if min(leanings) < 0 < max(leanings) or is_motion(verb, link):
            continue
        arguments, adjuncts = both[verb, link, True], both[verb, link, False]
        if arguments >= 2 and arguments > 3 * adjuncts:
            yield f"argument {link}", verb
        elif adjuncts >= 2 and adjuncts > 2 * arguments and link in LIKELY_ARGUMENTS:
            yield f"adjunct {link}", verb


def _particles(train: list[Sentence]) -> Iterator[tuple[str, str]]:
    """An adverb counts as a particle where PropBank's sense names it, or UD's relation says so."""
    pairs: defaultdict[tuple[str, str], Counter[bool]] = defaultdict(Counter)
    for each in train:
        for verb, predicate in each.verbs.items():
            for word in each.below(verb, "compound:prt", "advmod"):
                if word > verb and (adverb := each.lemmas[word]) in vocabulary.PARTICLES:
                    phrasal = f"_{adverb}." in predicate["sense"] or each.has(word, "compound:prt")
                    pairs[each.lemmas[verb], adverb][phrasal] += 1
    for (lemma, adverb), seen in pairs.items():
        if seen[True] > seen[False]:
            yield f"particle {adverb}", lemma
        elif seen[False] >= 2 and seen[False] > 2 * seen[True]:
            yield f"adverb {adverb}", lemma


def _objects(train: list[Sentence]) -> Iterator[tuple[str, str]]:
    verbs: defaultdict[str, Counter[bool]] = defaultdict(Counter)
    for each in train:
        for verb in each.verbs:
            if not each.has(verb, "aux", "cop", "acl", "amod", "case"):
                verbs[each.lemmas[verb]][bool(each.below(verb, "obj", "aux:pass"))] += 1
    for lemma, seen in verbs.items():
        if seen[True] >= 2 and seen[True] >= 0.4 * seen.total():
            yield "transitive", lemma
        if seen[True] >= 4 and seen[True] >= 0.8 * seen.total():
            yield "needs an object", lemma


def agreement(dev: list[Sentence]) -> tuple[int, int]:
    """Of how many prepositional phrases the converter, unaided, says what PropBank says, and their number."""
    agreed = total = 0
    for each in dev:
        graph = convert(each.graph)
        if graph.categories and graph.words == each.graph.words:
            for _, link, _, is_argument in each.phrases():
                agreed += graph.categories[link].startswith("PP") == is_argument
                total += 1
    return agreed, total


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--learn", action="store_true")
    arguments = parser.parse_args()
    if arguments.learn:
        news = list(graphparse.read(arguments.data / "gmb" / "train.auto"))
        entries = learn(list(sentences(arguments.data, "train")), news)
        lines = (
            f"{entry}: {' '.join(sorted(filter(str.isalpha, verbs)))}\n"
            for entry, verbs in sorted(entries.items())
        )
        path = Path(str(files("graphparse.from_trees") / lexicon.FILE))
        path.write_text(HEADER + "".join(lines), encoding="utf-8", newline="\n")
    agreed, total = agreement(list(sentences(arguments.data, "dev")))
    print(f"Argument or adjunct: {agreed / total:.1%} of {total} prepositional phrases agree with PropBank.")


if __name__ == "__main__":
    main()
