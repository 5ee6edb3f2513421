"""Categories from the top down (Hockenmaier and Steedman 2007).

A phrase is told its category. Its outermost dependent is taken off, which fixes the category of the rest:
an argument adds a slot, and a modifier adds nothing. What reaches the head word is its lexical category.
"""

from functools import reduce

from graphparse.ccg.category import (
    BACKWARD,
    FORWARD,
    Category,
    Functor,
    atoms,
    functor,
    parse,
    unify,
)
from graphparse.ccg.combinators import LEFT, RIGHT
from graphparse.ccg.derivation import Derivation
from graphparse.from_trees import vocabulary
from graphparse.from_trees.attachments import (
    NP,
    Attachment,
    Function,
    Layer,
    N,
    attachments,
    is_pronoun,
    phrase_category,
)
from graphparse.from_trees.clusters import parallel
from graphparse.from_trees.fitting import can_conjoin, modified_part, takes_directly
from graphparse.from_trees.joining import (
    Joiner,
    Phrase,
    can_change,
    change,
    featureless_clauses,
    featureless_nouns,
    leaf,
    raised,
)
from graphparse.from_trees.sites import is_stranded
from graphparse.from_trees.tree import SUBJECTS, Kind, UnconvertibleError, Word

_VP, _CONJ, _TOPIC, _GERUND = map(parse, (r"S\NP", "conj", "S/(S/NP)", r"S[ng]\NP"))
_ADJECTIVE, _DETERMINER, _QUANTITY = map(parse, (r"S[adj]\NP", "NP[nb]/N", "NP/N"))
_NOUN_MODIFIER, _STRANDED = map(parse, (r"NP\NP", "PP/NP"))
_S = parse("S")
_SETTING_OFF = (",", ";", ":", "LRB")


def derivation_of(top: Word, words: list[Word]) -> Derivation:
    """The derivation of a tree whose heads are CCG's. Words outside the tree are punctuation."""
    builder = _Builder([None if word.head else parse(word.tag) for word in words])
    phrase = builder.whole(top)
    if phrase.gapped:
        raise UnconvertibleError("a gap has no filler")
    return Derivation(builder.extend(phrase, 0, len(words)).nodes)


class _Builder(Joiner):
    def whole(self, word: Word, skip: Word | None = None) -> Phrase:
        """The word's phrase with its own category."""
        return self.phrase(word, phrase_category(word), skip)

    def phrase(self, word: Word, category: Category, skip: Word | None = None) -> Phrase:
        """The word's phrase with the given category, less the dependent `skip`."""
        phrase = self._peel(word, attachments(word, skip), category)
        return phrase._replace(gapped=False) if word.binds else phrase

    def _peel(self, head: Word, rest: list[Attachment], category: Category) -> Phrase:
        if head.kind is Kind.NOUN and category is NP and _is_bare_noun(head, rest):
            noun = self._peel(head, rest, N)
            return change(noun, NP)
        if not rest:
            if head.gap:
                raise UnconvertibleError("a gap has a modifier")
            return leaf(category, int(head.position))
        *rest, (word, role, _) = rest
        if role is Function.CONJUNCT and (joined := self._coordinate(head, rest, word, category)):
            return joined
        step = {
            Function.ARGUMENT: self._argument,
            Function.DETERMINER: self._determiner,
            Function.TOPIC: self._topic,
            Function.RAISED: self._shared,
            Function.CLUSTER: self._clusters,
        }
        return step.get(role, self._modifier)(head, rest, word, category)

    def _join(self, function: Phrase, argument: Phrase, category: Category, *, heads: bool) -> Phrase:
        if function.start < argument.start:
            return self.apply(function, argument, category, primary=LEFT, head=LEFT if heads else RIGHT)
        return self.apply(argument, function, category, primary=RIGHT, head=RIGHT if heads else LEFT)

    def _argument(self, head: Word, rest: list[Attachment], word: Word, category: Category) -> Phrase:
        slash = FORWARD if word.position > head.position else BACKWARD
        if word.gap and not word.children:
            phrase = self._peel(head, rest, functor(category, FORWARD, word.gap))
            if phrase.gapped:
                raise UnconvertibleError("a clause has two gaps")
            return phrase._replace(gapped=True)
        argument = self._as_argument(word, head)
        slot = argument.category
        if argument.gapped:
            assert isinstance(slot, Functor)
            slot = slot.result
        if not (head.expletive if word.relation in SUBJECTS else word.relation == "obj"):
            slot = featureless_nouns(slot)
        return self._join(
            self._peel(head, rest, functor(category, slash, slot)), argument, category, heads=True
        )

    def _as_argument(self, word: Word, head: Word) -> Phrase:
        if word.relation == "restrictor":
            if word.lower in vocabulary.QUANTITIES:
                return self.phrase(word, _QUANTITY if len(head.find("restrictor")) > 1 else NP)
            return self.phrase(word, N) if word.kind is Kind.NOUN else self.whole(word)
        if word.relation == "pied" and word.kind is Kind.LINK:
            return self.phrase(word, _NOUN_MODIFIER)
        if word.relation == "obl" and is_stranded(word):
            return self.phrase(word, _STRANDED)
        phrase = self.whole(word)
        return change(phrase, NP) if word.relation in SUBJECTS and phrase.category is _GERUND else phrase

    def _determiner(self, head: Word, rest: list[Attachment], word: Word, category: Category) -> Phrase:
        wanted = _DETERMINER if category is NP else functor(category, FORWARD, N)
        return self._join(self.phrase(word, wanted), self._peel(head, rest, N), category, heads=False)

    def _topic(self, head: Word, rest: list[Attachment], word: Word, category: Category) -> Phrase:
        clause = self._peel(head, rest, category)._replace(gapped=False)
        return self._join(change(self.whole(word), _TOPIC), clause, category, heads=False)

    def _shared(self, head: Word, rest: list[Attachment], word: Word, category: Category) -> Phrase:
        conjuncts = self._peel(head, rest, category)._replace(gapped=False)
        return self._join(conjuncts, self.whole(word), category, heads=True)

    def _clusters(self, head: Word, rest: list[Attachment], word: Word, category: Category) -> Phrase:
        """Coordinate the argument clusters, and give them the verb."""
        joiners = [word]
        while rest and rest[-1].role is Function.CLUSTER:
            *rest, (earlier, _, _) = rest
            joiners.insert(0, earlier)
        clusters = parallel(head, rest, joiners)
        built = [self._cluster(head, cluster, category) for cluster in clusters]
        joined = built[-1][0]
        for joiner, cluster, (left, _) in zip(joiners[::-1], clusters[:0:-1], built[-2::-1], strict=True):
            adverbs = [each for each in attachments(joiner) if each.word.position < cluster[0].word.position]
            own = parse(joiner.tag) if joiner.tag in (",", ";") and not adverbs else _CONJ
            joined = self.coordinate(left, self._peel(joiner, adverbs, own), joined)
        verb = self._peel(head, rest[: -len(clusters[0])], built[0][1])
        return self._join(joined, verb, category, heads=False)

    def _cluster(self, head: Word, cluster: list[Attachment], category: Category) -> tuple[Phrase, Category]:
        """Raise the arguments and compose all. Also returns the category that this needs of the verb."""
        parts, target = [], featureless_clauses(category)
        for word, role, _ in reversed(cluster):
            if role is Function.ARGUMENT:
                argument = self._as_argument(word, head)
                parts.append(raised(argument, target, BACKWARD))
                slot = featureless_nouns(argument.category)
                category, target = functor(category, FORWARD, slot), functor(target, FORWARD, slot)
            else:
                parts.append(self._as(word, functor(_VP, BACKWARD, _VP)))
        return reduce(self.compose, reversed(parts)), category

    def _modifier(self, head: Word, rest: list[Attachment], word: Word, category: Category) -> Phrase:
        modified = self._peel(head, rest, category)
        target = modified_part(category)
        clausal = word.kind is Kind.VERB or (word.kind is Kind.NOUN and word.find("acl"))
        if target is _ADJECTIVE and (clausal or word.relation in ("parataxis", "advcl", "conj")):
            target = _ADJECTIVE if word.lower in ("than", "as") else _VP
        slash = BACKWARD if word.position > head.position else FORWARD
        modifier = self._as_modifier(word, functor(target, slash, target), modified)
        return self._join(modifier, modified, category, heads=False)

    def _as_modifier(self, word: Word, category: Category, modified: Phrase) -> Phrase:
        """By its lexical category, by a change of type that Boxer has, or under a conjunction or a mark."""
        assert isinstance(category, Functor)
        if takes_directly(word, category):
            return self.phrase(word, category)
        if word.kind is Kind.NOUN and word.relation == "obl" and _can_modify(word):
            return self._noun_as_modifier(word, category)
        conjunction = _conjunction(word) if word.relation == "conj" else None
        phrase = self.whole(word, conjunction)
        link = functor(category, FORWARD, featureless_nouns(phrase.category))
        if conjunction and not word.binds and not phrase.gapped:
            return self._join(self.phrase(conjunction, link), phrase, category, heads=True)
        phrase = self.whole(word) if conjunction else phrase
        if unify(phrase.category, category):
            return phrase
        if can_change(phrase.category, category):
            return change(phrase, category)
        of_sentences = functor(_S, category.slash, _S)
        if (
            atoms(category)[0].name == "S"
            and can_change(phrase.category, of_sentences)
            and not _is_noun(word.head)
        ):
            return change(phrase, of_sentences)  # composition takes it into the verb phrase
        if category.slash == BACKWARD:
            place = self.separator(modified.end, phrase.start, _SETTING_OFF)
        else:
            place = self.separator(phrase.end, modified.start, _SETTING_OFF)
            link = functor(category, BACKWARD, featureless_nouns(phrase.category))
        if place is not None and not word.binds:
            return self._join(leaf(link, place), phrase, category, heads=True)
        if word.kind is Kind.NOUN:
            return self._noun_as_modifier(word, category)
        if phrase.category.text in ("S[q]", "S[wq]"):
            return self.phrase(word, category)
        raise UnconvertibleError("a phrase has no rule for its place")

    def _noun_as_modifier(self, word: Word, category: Category, skip: Word | None = None) -> Phrase:
        """In "left the day we met" the determiner has the category, so it joins the noun last."""
        if not _can_modify(word):
            raise UnconvertibleError("a phrase has no rule for its place")
        rest = attachments(word, skip)
        late = [each for each in rest if each.word in word.before() and each.layer >= Layer.DETERMINER]
        if any(each.role is Function.DETERMINER for each in late):
            rest = [each for each in rest if each not in late] + late
        else:  # in "next time we meet" the noun takes the clause, as a subordinator would
            rest = [
                each._replace(role=Function.ARGUMENT) if each.word.relation == "acl" else each
                for each in rest
            ]
        return self._peel(word, rest, category)

    def _as(self, word: Word, category: Category, skip: Word | None = None) -> Phrase:
        """The word's phrase as a modifier or a conjunct: by its lexical category, or by a change of type."""
        if takes_directly(word, category):
            return self.phrase(word, category, skip)
        phrase = self.whole(word, skip)
        if unify(phrase.category, category):
            return phrase
        if can_change(phrase.category, category):
            return change(phrase, category)
        if word.kind is Kind.NOUN:
            return self._noun_as_modifier(word, category, skip)
        raise UnconvertibleError("a phrase has no rule for its place")

    def _coordinate(
        self, head: Word, rest: list[Attachment], word: Word, category: Category
    ) -> Phrase | None:
        """None if the two cannot be conjuncts. The second then modifies the first."""
        conjunction = _conjunction(word)
        start = int(word.start() + 0.5)
        end = int(max([head.position] + [other.word.end() for other in rest])) + 1
        if not (conjunction or self.separator(end, start) is not None) or not can_conjoin(word, category):
            return None
        joiner = self.phrase(conjunction, _CONJ) if conjunction else None
        return self.coordinate(
            self._peel(head, rest, category), joiner, self._as(word, category, conjunction)
        )


def _conjunction(word: Word) -> Word | None:
    first = word.children[0] if word.children else word
    return first if first.label == "cc" and first.position < word.position else None


def _can_modify(noun: Word) -> bool:
    """Whether it can have a modifier's category and still be linked to the clauses that modify it."""
    plain = all(phrase_category(clause).text == "S[dcl]" and not clause.binds for clause in noun.find("acl"))
    return plain or bool(noun.find("det", "nmod:poss"))


def _is_noun(word: Word | None) -> bool:
    return word is not None and word.kind is Kind.NOUN


def _is_bare_noun(head: Word, rest: list[Attachment]) -> bool:
    """Whether what is left of a noun phrase is an N, with no determiner to make it an NP."""
    if any(layer >= Layer.DETERMINER for _, _, layer in rest) or head.tag.startswith("W"):
        return False
    return not is_pronoun(head)
