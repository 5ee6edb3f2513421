"""Appositions, parentheses and clauses set side by side, where CCGbank gives punctuation a part to play."""

from itertools import pairwise

from graphparse.from_trees.attachments import phrase_category
from graphparse.from_trees.tree import CLUSTER, SUBJECTS, TAG, Kind, Word

_SET_OFF = ("appos", "parataxis", "list", "conj", "nmod", "dep")
_MODIFYING = ("advcl", "parataxis", "acl", "appos", "dep")


def rewrite(root: Word, words: list[Word]) -> None:
    for word in root.subtree()[1:]:
        _introduce(word, words)
    for rule in (_absolute, _question_in_passing, _nest_conjuncts):
        for word in root.subtree()[1:]:
            rule(word)


def _introduce(word: Word, words: list[Word]) -> None:
    """A bracket, dash or colon heads what it sets off. After a comma or semicolon, like clauses conjoin."""
    head = word.head
    if not head or not head.head or word.relation not in _SET_OFF or word.position < head.position:
        return
    if word.kind in (Kind.LINK, Kind.ADVERB) or word.binds or any(c.relation == "cc" for c in word.before()):
        return
    place = int(word.start()) - 1
    while place > 0 and words[place].tag == "LQU":
        place -= 1
    mark = words[place]
    if mark.head:
        return
    if mark.tag in ("LRB", ":"):
        if word.kind is Kind.WH and word.relation == "parataxis":
            word.feature = "wq"
        mark.kind = Kind.LINK
        mark.rise(word, "comp")
        mark.label = "nmod" if head.kind is Kind.NOUN else "parataxis"
    elif mark.tag in (",", ";") and word.relation in ("parataxis", "list"):
        last = not any(child.relation not in _SET_OFF for child in head.after() if child.position > place)
        if last and phrase_category(word) is phrase_category(head):
            word.label = "conj"


def _absolute(clause: Word) -> None:
    """As in CCGbank, "weather permitting" is a noun phrase whose noun the verb modifies."""
    head = clause.head
    if not head or not head.head or clause.relation not in _MODIFYING or not _is_absolute(clause):
        return
    noun = _as_noun_phrase(clause)
    if head.kind is Kind.NOUN and noun.position > head.position:
        noun.label = "appos"


def _is_absolute(clause: Word) -> bool:
    subject = clause.first(*SUBJECTS)
    plain = subject is not None and subject.kind is Kind.NOUN and subject.position < clause.position
    return (
        plain and not clause.binds and phrase_category(clause).text in ("S[ng]", "S[pss]", "S[adj]", "S[to]")
    )


def _as_noun_phrase(clause: Word) -> Word:
    subject = clause.find(*SUBJECTS)[0]
    conjuncts = [_as_noun_phrase(word) for word in clause.find("conj") if _is_absolute(word)]
    early = [word for word in clause.children if word.position < subject.position]
    subject.rise(clause, "acl", early + conjuncts)
    return subject


def _question_in_passing(question: Word) -> None:
    """A tag such as "isn't it" is a modifier by its own category. Another question heads the statement."""
    statement = question.head
    if not statement or question.relation not in ("parataxis", "discourse", "conj", "advcl"):
        return
    if phrase_category(question).text not in ("S[q]", "S[wq]") or question.position < statement.position:
        return
    if phrase_category(statement).text not in ("S[dcl]", r"S[b]\NP"):
        return
    if question.kind is Kind.VERB and all(
        word.relation in (*SUBJECTS, "advmod") for word in question.after()
    ):
        question.label = TAG
    elif statement.relation == "root" and question is statement.children[-1] and question.relation != "conj":
        question.rise(statement, "parataxis")


def _nest_conjuncts(head: Word) -> None:
    """Lists branch to the right."""
    after = [word for word in head.after() if word.label != CLUSTER]
    for first, second in reversed(list(pairwise(after))):
        if first.relation == second.relation == "conj" and phrase_category(first) is phrase_category(second):
            second.attach(first)
