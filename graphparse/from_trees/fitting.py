"""Whether a phrase can have the category that its place calls for, as a modifier or as a conjunct."""

from graphparse.ccg.category import FORWARD, Category, Functor, atoms, bare, is_modifier, parse, unify
from graphparse.ccg.combinators import TYPE_CHANGES
from graphparse.from_trees.attachments import NP, PP, N, phrase_category
from graphparse.from_trees.joining import can_change, featureless_clauses, featureless_nouns
from graphparse.from_trees.tree import SUBJECTS, TAG, Kind, Word

_VP, _ADJECTIVE, _QUESTION, _INVERTED = map(parse, (r"S\NP", r"S[adj]\NP", "S[wq]", "S[inv]"))
_LARGEST_MODIFIED = parse(r"((S\NP)\(S\NP))/((S\NP)\(S\NP))").size


def modified_part(category: Category) -> Category:
    r"""What a modifier names: ``S\NP`` for any verb. Composition passes the other slots on."""
    while isinstance(category, Functor) and bare(category) is not _VP:
        if is_modifier(category) and category.size <= _LARGEST_MODIFIED:
            break
        category = category.result
    return featureless_clauses(category)


def _shared_slots_removed(category: Category) -> Category:
    while isinstance(category, Functor) and category.slash == FORWARD and not is_modifier(category):
        category = category.result
    return category


def takes_directly(word: Word, category: Category) -> bool:
    """Whether the word's lexical category can lead to `category`, with no change of type."""
    own, core = phrase_category(word), _shared_slots_removed(category)
    if word.label == TAG or (own is _INVERTED and word.relation == "advcl"):  # should it rain
        return True
    if word.binds and word.feature == "for":
        return False
    if own is _QUESTION and is_modifier(category) and word.head and word.head.kind is not Kind.WH:
        return category not in TYPE_CHANGES[own]
    if word.kind in (Kind.LINK, Kind.WH, Kind.ADVERB, Kind.INTERJECTION) or unify(own, core):
        return True
    before_noun = (
        atoms(category)[0].name == "N" and isinstance(category, Functor) and category.slash == FORWARD
    )
    changes = category in TYPE_CHANGES.get(featureless_nouns(own), ())
    if word.kind is Kind.NOUN:
        simple = all(
            child.relation not in ("acl", "appos", "nmod", "parataxis", "comp") for child in word.after()
        )
        if is_modifier(category) and word.find("acl") and not before_noun:
            return False
        return not changes or (
            simple and is_modifier(category) and word.relation not in ("parataxis", "conj")
        )
    if word.kind is Kind.ADJECTIVE:
        return not changes or word.relation in ("advmod", "discourse", "compound")
    if before_noun or category is N or word.relation in ("amod", "compound", "goeswith", "advmod"):
        return not (changes and word.position > (word.head.position if word.head else 0))
    if is_modifier(category):
        return not word.children and (not changes or word.relation in ("discourse", "reparandum"))
    return not changes and bare(own) is bare(core)


def can_conjoin(word: Word, category: Category) -> bool:
    own = phrase_category(word)
    fits = takes_directly(word, category) or word.binds or unify(own, category) or can_change(own, category)
    return bool(fits or (word.kind is Kind.NOUN and is_modifier(category))) and _is_alike(word, category)


def _is_alike(word: Word, category: Category) -> bool:
    own, core = phrase_category(word), _shared_slots_removed(category)
    if unify(own, core) or category in TYPE_CHANGES.get(featureless_nouns(own), ()):
        return True
    if is_modifier(core):
        return word.kind is not Kind.VERB or not word.find(*SUBJECTS)
    feature = atoms(core)[0].feature
    if word.kind is Kind.VERB:
        return (core is N and not word.find(*SUBJECTS)) or (
            bare(own) is bare(core) is _VP and word.feature != "pss"
        )
    if word.kind in (Kind.LINK, Kind.WH):
        return core in (PP, _ADJECTIVE) or feature in ("em", "qem", "wq", "for", "bem")
    return core in (N, NP, PP, _ADJECTIVE) or feature == "intj"
