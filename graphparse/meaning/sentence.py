"""A sentence's verbs, each with its arguments and its stance."""

from itertools import accumulate

from graphparse.graph import Graph
from graphparse.meaning.assembly import Assembler, Slot
from graphparse.meaning.english import QUOTES, SAYING
from graphparse.meaning.pairing import pairings
from graphparse.meaning.predicate import Predicate
from graphparse.meaning.stance.inheritance import Standings
from graphparse.meaning.stance.standing import PLAIN, Standing
from graphparse.settings import MAX_WORDS
from graphparse.text.quotations import quoted

_STOPS = frozenset(".!?")


def predicates(graph: Graph) -> list[Predicate]:
    """Each verb and each other word that has arguments, in the order of the sentence."""
    sentence = Sentence(graph)
    sentence.settle(sentence.attribution())
    arcs: dict[int, list[Slot]] = {verb: [] for verb in sentence.verbs}
    for word, argument, label, _, _, _ in graph.arcs:
        arcs.setdefault(word, []).append((label or "", argument, label))
    found = []
    for word in sorted(arcs):
        predicate = sentence.verbs.get(word) or sentence.assembler.predicate(word)
        predicate.slots.update(sentence.assembler.slots(word, arcs[word]))  # its contrasts share them
        found.append(predicate)
    return found


class Sentence:
    """It is read in two steps, since who is speaking may be told only by a later sentence.

    Attributes:
        verbs: The main verbs by position. They have no stance until `settle` is called.
        quoted: The words between quotation marks.
    """

    def __init__(self, graph: Graph, *, in_quotation: bool = False):
        self.graph = graph
        self.assembler = assembler = Assembler(graph)
        self.reading, self.phrases = assembler.reading, assembler.phrases
        self.verbs = {verb: assembler.predicate(verb) for verb in sorted(self.reading.verbs)}
        has_marks = in_quotation or not QUOTES.isdisjoint(self.reading.vocabulary)
        self.quoted = self._quoted_words(in_quotation) if has_marks else set()
        self.standings = Standings(self.phrases, self.verbs)

    def attribution(self) -> str | None:
        """The subject of the first verb of saying that is outside quotation marks."""
        for word, verb in self.verbs.items():
            if verb.subjects and word not in self.quoted and not verb.negated and verb.lemma in SAYING:
                return self.phrases.joined(verb.subjects)
        return None

    def settle(self, speaker: str | None, root: Standing = PLAIN) -> None:
        """Give each verb its stance. `speaker` says what is quoted, and the main clauses inherit `root`."""
        standings, vocabulary = self.standings, self.reading.vocabulary
        standings.root, standings.quoted, standings.quoted_speaker = root, self.quoted, speaker
        if len(self.graph.words) > MAX_WORDS:
            standings.adrift = self._adrift()
        for word, verb in self.verbs.items():
            standing = standings.of(word)
            set_standing(verb, standing)
            for contrast in verb.contrasts:
                set_standing(contrast, standing if contrast.negated == verb.negated else standing.opposite())
            if self.reading.remnants or "and" in vocabulary or "but" in vocabulary:
                verb.pairings = pairings(self.reading, verb)

    def _quoted_words(self, in_quotation: bool) -> set[int]:
        """A few words that are quoted within a clause, as in: he "lost the file", are left out."""
        found = set[int]()
        for start, end in quoted(self.phrases.text, continues=in_quotation).stretches:
            words = {word for word, span in enumerate(self.phrases.spans) if start <= span[0] < end}
            has_clause = any(
                min(self.reading.subjects(word), default=word) in words
                for word in self.verbs
                if word in words
            )
            if has_clause or in_quotation:
                found.update(words)
        return found

    def _adrift(self) -> range:
        """A sentence this long was parsed in pieces, and no arc passes over the end of the first."""
        words = self.reading.words
        opened = [0] * (len(words) + 1)
        for arc in self.graph.arcs:
            opened[min(arc[:2]) + 1] += 1
            opened[max(arc[:2]) + 1] -= 1
        over = list(accumulate(opened))  # how many arcs pass over the gap before each word
        cuts = [place for place in range(MAX_WORDS // 2, MAX_WORDS + 1) if not over[place]]
        if not cuts or any(words[cut - 1] in _STOPS for cut in cuts):
            return range(0)
        return range(cuts[0], len(words))


def set_standing(predicate: Predicate, standing: Standing) -> None:
    predicate.stance = standing.stance
    _, _, predicate.speaker, predicate.under, predicate.question, predicate.condition = standing
