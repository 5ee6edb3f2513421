"""The Groningen Meaning Bank in the conventions of the converted treebanks, so that all can be trained on.

They differ in three ways: names coordinate as noun phrases, an infinitive is the argument of a noun such as
"attempt", and a lexicon decides which adverbs are tagged as particles.
"""

from collections.abc import Iterator
from dataclasses import replace

from graphparse.ccg.category import parse
from graphparse.ccg.combinators import LEFT, RIGHT
from graphparse.ccg.constituents import Constituent, constituents
from graphparse.ccg.dependencies import derive, tops
from graphparse.ccg.derivation import Derivation, Node
from graphparse.from_trees import vocabulary
from graphparse.from_trees.particles import is_particle
from graphparse.graph import Graph
from graphparse.text.lemmas import lemmas

N, NP, INFINITIVE, ADVERB = map(parse, ("N", "NP", r"S[to]\NP", r"(S\NP)\(S\NP)"))


def aligned(graph: Graph) -> Graph:
    """The sentence with its derivation and tags brought into line, and with the extractor's arcs and tops."""
    assert graph.derivation and graph.tags
    rewriter = _Rewriter(graph.tags, [lemma.lower() for lemma in lemmas(graph.words, graph.tags)])
    nodes = [node for fragment in constituents(graph.derivation) for node in rewriter.nodes(fragment)]
    derivation = Derivation(tuple(nodes))
    graph = replace(graph, derivation=derivation, categories=derivation.categories())
    graph = replace(graph, arcs=derive(graph), tops=tops(graph))
    return replace(graph, tags=rewriter.particle_tags(graph))


def phrases(graph: Graph) -> Iterator[tuple[str, str, bool]]:
    """Each preposition after a verb: the two lemmas, and whether its phrase is an argument."""
    assert graph.categories and graph.tags
    bases = [lemma.lower() for lemma in lemmas(graph.words, graph.tags)]
    for predicate, argument, *_ in graph.arcs:
        verb, link = sorted((predicate, argument))
        wanted = "PP/NP" if verb == predicate else f"({ADVERB})/NP"
        is_phrase = graph.categories[link] == wanted and bases[link : link + 2] != ["at", "least"]
        if is_phrase and graph.tags[verb].startswith("VB") and bases[verb] != "be":
            yield bases[verb], bases[link], verb == predicate


class _Rewriter:
    """Each method that returns nodes gives them in a derivation's order."""

    def __init__(self, tags: list[str], bases: list[str]):
        self.tags = tags
        self.bases = bases

    def nodes(self, phrase: Constituent) -> list[Node]:
        children = phrase.children
        if phrase.category is NP and len(children) == 1 and self._joins_names(children[0]):
            return self._as_noun_phrases(children[0])
        if phrase.category is N and len(children) == 2:
            infinitives = [child for child in children[RIGHT].children if child.category is INFINITIVE]
            if len(children[RIGHT].children) == 1 and infinitives and self._takes_infinitive(children[LEFT]):
                return self._with_complement(children[LEFT], infinitives[0])
        below = [node for child in children for node in self.nodes(child)]
        return [*below, Node(phrase.category.text, len(children), phrase.head)]

    def particle_tags(self, graph: Graph) -> list[str]:
        tags, categories = list(self.tags), graph.categories or []
        for adverb, verb, *_ in graph.arcs:
            modifies = categories[adverb] == ADVERB.text and verb < adverb and tags[verb].startswith("VB")
            if modifies and self.bases[adverb] in vocabulary.PARTICLES:
                particle = is_particle(self.bases[verb], self.bases[adverb], labelled=tags[adverb] == "RP")
                tags[adverb] = "RP" if particle else "RB"
        return tags

    def _joins_names(self, noun: Constituent) -> bool:
        if noun.category is not N or len(noun.children) != 2 or not noun.children[RIGHT].category.conj:
            return False
        return any(self.tags[child.end - 1].startswith("NNP") for child in noun.children)

    def _as_noun_phrases(self, noun: Constituent) -> list[Node]:
        """With the change from N to NP moved down to each conjunct."""
        if noun.category.text not in ("N", "N[conj]"):
            return self.nodes(noun)
        if not noun.category.conj and not any(child.category.conj for child in noun.children):
            return [*self.nodes(noun), Node("NP", 1)]
        below = [node for child in noun.children for node in self._as_noun_phrases(child)]
        return [*below, Node("NP[conj]" if noun.category.conj else "NP", len(noun.children), noun.head)]

    def _takes_infinitive(self, noun: Constituent) -> bool:
        while len(noun.children) == 2 and noun.children[LEFT].category.text == "N/N":
            noun = noun.children[RIGHT]
        return not noun.children and self.bases[noun.start] in vocabulary.NOUNS_WITH_INFINITIVES

    def _with_complement(self, noun: Constituent, infinitive: Constituent) -> list[Node]:
        if not noun.children:
            return [Node(r"N/(S[to]\NP)"), *self.nodes(infinitive), Node("N", 2, LEFT)]
        modifier, inner = noun.children
        return [*self.nodes(modifier), *self._with_complement(inner, infinitive), Node("N", 2, RIGHT)]
