"""The common ground of all graph banks: which word governs which, and in what role."""

from enum import IntEnum

from graphparse.graph import Graph
from graphparse.text.lemmas import verb_lemma
from graphparse.text.normalise import normalise_words


class Role(IntEnum):
    """What a dependent is to its head. Subject and object are the surface ones, even in a passive."""

    SUBJECT = 0
    OBJECT = 1
    INDIRECT_OBJECT = 2
    COMPLEMENT = 3  # a clause or an adjective that a verb takes
    INTRODUCED = 4  # what follows a preposition, a subordinator or a relative pronoun
    HELPED = 5  # the verb under an auxiliary
    MODIFIER = 6
    PARTICLE = 7
    APPOSITION = 8
    RELATIVE = 9  # the clause after a "what" that stands for a noun
    CONJUNCT = 10  # only where a scheme hangs one conjunct on another


# The loops over words use these, since reaching a member through its class takes several times as long.
SUBJECT, OBJECT, INDIRECT_OBJECT, COMPLEMENT, INTRODUCED, HELPED = tuple(Role)[:6]
MODIFIER, PARTICLE, APPOSITION, RELATIVE, CONJUNCT = tuple(Role)[6:]


NOUN_TAGS = ("N", "PRP", "PROPN", "PRON", "CD", "DT")  # Penn and universal, by their first letters
_FORMS = dict.fromkeys(("VBD", "VBP", "VBZ", "MD"), "finite") | {
    "VB": "bare",
    "VBG": "ing",
    "VBN": "participle",
}


class Links:
    """A graph in common terms. A CCG modifier is a predicate, so its link runs against its arc.

    Attributes:
        words: The normal form of each word, in lower case.
        vocabulary: The same words as a set, which tells quickly whether a rule could apply.
        tags: Its tag, or "".
        forms: For each verb and auxiliary, "finite", "to", "ing", "participle" or "bare".
        below: For each word, the role of each of its dependents.
        above: For each word, its role under each of its heads.
        verbs: The main verbs. Auxiliaries are not among them.
        passives: Those of them that are passive.
        inverted: The verbs and auxiliaries that are known to come before their subject, as in a question.
        measures: Words such as "this" in "this week" and "ago", which govern a noun but are no prepositions.
        partitives: The quantifiers before "of which" and "of whom".
        remnants: The word that opens each conjunct whose verb is gapped.
        leader: The auxiliary that ends the lead-in of a list, if there is one.
        guessed: The (head, dependent) pairs whose role no arc gives.
        marks_particles: Whether the scheme has a label for particles, so that no other word is one.
    """

    marks_particles = False

    def __init__(self, graph: Graph):
        self.words = list(map(str.lower, normalise_words(graph.words)))
        self.vocabulary = frozenset(self.words)
        self.forms: dict[int, str] = {}
        self.tags = graph.tags or [""] * len(self.words)
        self.below: list[dict[int, Role]] = [{} for _ in self.words]
        self.above: list[dict[int, Role]] = [{} for _ in self.words]
        self.verbs: set[int] = set()
        self.passives: set[int] = set()
        self.inverted: set[int] = set()
        self.measures: set[int] = set()
        self.partitives: set[int] = set()
        self.remnants: set[int] = set()
        self.leader: int | None = None
        self.guessed: set[tuple[int, int]] = set()

    def add(self, head: int, dependent: int, role: Role) -> None:
        """Link two words, in place of any link that they had."""
        self.below[head][dependent] = self.above[dependent][head] = role

    def guess(self, head: int, dependent: int, role: Role) -> None:
        self.add(head, dependent, role)
        self.guessed.add((head, dependent))

    def remove(self, head: int, dependent: int) -> None:
        """Unlink two words, if they are linked."""
        self.below[head].pop(dependent, None)
        self.above[dependent].pop(head, None)

    def dependents(self, head: int, role: Role) -> list[int]:
        return [word for word, own in self.below[head].items() if own is role]

    def group(self, verb: int) -> list[int]:
        """A verb, then its auxiliaries from the nearest outwards."""
        group = [verb]
        for member in group:
            for head, role in self.above[member].items():
                if role is HELPED and head not in group:
                    group.append(head)
        return group

    def subjects(self, verb: int) -> list[int]:
        """Its own, or else those of the nearest auxiliary that has any."""
        return next(filter(None, (self.dependents(word, SUBJECT) for word in self.group(verb))), [])

    def contents(self, word: int) -> list[int]:
        """The content words under function words: "sell" for "to sell", "left" for "that he has left"."""
        roles = self.below[word].values()
        if INTRODUCED not in roles and HELPED not in roles:
            return [word]
        chain, found = [word], []
        for member in chain:
            following = [other for other, role in self.below[member].items() if INTRODUCED <= role <= HELPED]
            chain += [other for other in following if other not in chain]
            if not following:
                found.append(member)
        return sorted(found) or [word]

    def possessors(self, noun: int) -> list[int]:
        """The "Acme" of "Acme's bid", and the "its" of "its bid"."""
        found = []
        for word in self.below[noun]:
            if word < noun and self.words[word] in ("'s", "'"):
                found += [owner for owner in self.below[word] if owner < word]
            elif word < noun and (self.tags[word] == "PRP$" or self.word(word + 1) == "'s"):
                found += [word] if word + 1 not in self.below[noun] or self.tags[word] == "PRP$" else []
        return found

    def is_within(self, word: int, head: int) -> bool:
        """Whether some chain of links leads down from `head` to `word`."""
        path = [word]
        for current in path if self.below[head] else ():
            if head in self.above[current]:
                return True
            path += [other for other in self.above[current] if other not in path]
        return word == head

    def leftmost(self, word: int) -> int:
        """The first word of the phrase that this one heads."""
        while (first := min(self.below[word], default=word)) < word:
            word = first
        return word

    def is_perfect(self, verb: int) -> bool:
        return self.tags[verb] == "VBN" and verb not in self.passives

    def set_forms_by_tags(self) -> None:
        """For a scheme with no categories. A verb with a universal tag is finite if it has a subject."""
        for verb in self.verbs:
            has_subject = bool(self.subjects(verb))
            for word in self.group(verb):
                self.forms[word] = _FORMS.get(self.tags[word], "finite" if has_subject else "bare")

    def word(self, place: int) -> str:
        """The word there, or "" beyond either end."""
        return self.words[place] if 0 <= place < len(self.words) else ""

    def spelling(self, places: range) -> str:
        return " ".join(self.words[places.start : places.stop])

    def lemma(self, verb: int) -> str:
        return verb_lemma(self.words[verb], self.tags[verb])

    def is_linked(self, word: int) -> bool:
        return bool(self.above[word] or self.below[word])
