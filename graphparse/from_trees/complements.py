"""Whether a prepositional phrase or a clause is an argument or an adjunct, which UD does not say.

The subtypes "arg" and "mod" of a relation settle it. Without them, the lexicon learnt from PropBank decides
for the verbs that it knows, and the lists here for others. As in CCGbank, phrases of time are adjuncts, and
so are the agent of a passive and the place or direction of a motion.
"""

from graphparse.from_trees import lexicon, vocabulary
from graphparse.from_trees.tree import Kind, Word
from graphparse.text.lists import word_set

_AFTER_ADJECTIVES = word_set("of to with for about from")
_PLACES = word_set("in on at")
_ADJECTIVES_WITH_PLACES = word_set(
    """interested involved rich successful present lacking useful effective dependent based keen reliant
    contingent good great bad better best mad angry skilled surprised"""
)
_AFTER_ANY_VERB = word_set("of to about from into onto upon like as against")
_NEXT_TO_ANY_VERB = word_set("with for")
LIKELY_ARGUMENTS = _AFTER_ANY_VERB | _NEXT_TO_ANY_VERB  # unless the lexicon says otherwise
_DIRECTIONS = word_set("to from into onto")
_OF_MOTION = word_set(
    """go travel return bring move fly walk run drive ride rise fall drop climb plunge jump increase decline
    grow flee withdraw spread deploy die crash march throw arrive leave depart sail transport head"""
)
# The verbs that take each of the other prepositions, whether or not an object comes first.
_VERBS_BY_PREPOSITION = {
    "in": word_set("involve participate result engage specialize invest believe put place succeed interest"),
    "on": word_set(
        """depend rely base call report comment work focus concentrate blame put place spend elaborate agree
        decide insist count plan impose capitalize act embark bet congratulate feed"""
    ),
    "at": word_set("look aim stare glance laugh smile point value estimate close shoot yell"),
    "for": word_set(
        """blame thank ask pay charge schedule nominate criticize arrest indict prepare use exchange praise
        sue substitute solve"""
    ),
    "with": word_set(
        """charge fill provide compare replace associate share combine link help credit supply confuse connect
        equip treat discuss do leave infect present cover mix"""
    ),
    "by": word_set("abide"),
    "over": word_set("preside argue fight"),
    "between": word_set("divide choose distinguish"),
    "through": word_set("go"),
}
_BEFORE_INFINITIVES = word_set("on upon for")  # "called on him to go", but "seems to me to be"
_CLOSING = ("advcl", "ccomp", "xcomp", "comp", "conj", "parataxis")


def is_complement(word: Word, head: Word) -> bool:
    """Whether `word`, a dependent on the right once function words are heads, fills a slot of `head`."""
    if word.relation not in ("obl", "advcl", "nmod") or word.position < head.position:
        return False
    if word.kind is Kind.LINK and any(child.gap for child in word.children):
        return head.kind is not Kind.NOUN
    earlier = [child for child in head.after() if child.position < word.position]
    if head.kind in (Kind.ADJECTIVE, Kind.ADVERB):
        if earlier or word.start() > head.position + 1:
            return False
        clause = word.feature in ("to", "em", "for") or (word.feature == "dcl" and word.relation == "advcl")
        place = word.lower in _PLACES and head.lower in _ADJECTIVES_WITH_PLACES
        selected = place or word.lower in _AFTER_ADJECTIVES or word.label.endswith(":arg")
        return clause or (_is_prepositional(word) and selected)
    if head.kind is Kind.VERB and word.feature == "to" and head.base == "use":
        return all(child.relation == "obj" for child in earlier)  # used a knife to cut it
    if head.kind is not Kind.VERB or not _is_prepositional(word) or word.label.endswith((":agent", ":mod")):
        return False
    if any(child.relation in _CLOSING for child in earlier) or (word.lower == "by" and head.feature == "pss"):
        return False
    links = [child for child in earlier if child.kind is Kind.LINK and child.lower != "by"]
    if len(links) > 1 or (links and not word.label.endswith(":arg") and not _is_listed(head, word)):
        return False
    if any(noun.position > word.position and not noun.gap for noun in head.find("obj")):
        return False
    if any(clause.position > word.position for clause in head.find("xcomp")):
        return word.lower in _BEFORE_INFINITIVES
    return word.label.endswith(":arg") or _selects(head, word, adjacent=not head.find("obj", "iobj"))


def is_motion(verb: str, preposition: str) -> bool:
    """Whether the phrase gives the direction or the place of a motion, as in "went to Rome"."""
    return verb in _OF_MOTION and preposition in _DIRECTIONS | _PLACES


def _is_listed(verb: Word, preposition: Word) -> bool:
    return verb.base in lexicon.verbs(f"argument {preposition.lower}")


def _selects(verb: Word, preposition: Word, *, adjacent: bool) -> bool:
    text, lemma = preposition.lower, verb.base
    noun = preposition.find("comp")[0]
    if noun.base in vocabulary.TIMES or noun.lower in vocabulary.MONTHS or is_motion(lemma, text):
        return False
    if _is_listed(verb, preposition) or lemma in _VERBS_BY_PREPOSITION.get(text, ()):
        return True
    if lemma in lexicon.verbs(f"adjunct {text}") and not verb.find("compound:prt"):
        return False
    return text in _AFTER_ANY_VERB or (adjacent and text in _NEXT_TO_ANY_VERB)


def _is_prepositional(word: Word) -> bool:
    complement = word.first("comp")
    if word.kind is not Kind.LINK or complement is None or word.feature:
        return False
    return complement.kind is not Kind.VERB or complement.feature == "ng"
