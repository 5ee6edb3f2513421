"""Extraction: questions, relative clauses with a pronoun, and fronted objects.

Each leaves a gap in the tree where the phrase would have stood, and marks the clause that binds it.
"""

from graphparse.ccg.category import parse
from graphparse.from_trees import vocabulary
from graphparse.from_trees.clauses import is_clause
from graphparse.from_trees.sites import (
    ADJECTIVE,
    NP,
    chain,
    landing,
    new_gap,
    object_gap,
    preposition_gap,
    stranded_preposition,
    subject_gap,
)
from graphparse.from_trees.tree import SUBJECTS, Kind, Word

_PP = parse("PP")
_BRIDGES = ("go", "want", "think", "like", "try", "need", "suppose")
_OF_THE_CLAUSE = (*SUBJECTS, "cop", "aux", "mark", "cc", "discourse", "vocative", "parataxis", "extraposed")


def rewrite(root: Word) -> None:
    for word in sorted(root.subtree()[1:], key=lambda word: word.position):
        if _is_wh(word):
            _front(word)
    for word in root.subtree()[1:]:
        _fronted_object(word)


def _is_wh(word: Word) -> bool:
    if word.lower == "that" and word.relation != "det":
        clause = next((above for above in word.ancestors() if above.label.endswith(":relcl")), None)
        opens = clause is not None and clause.start() == word.position
        if opens and word.relation == "mark":
            return False
        return word.tag == "WDT" or (opens and word.tag != "DT")
    return word.tag.startswith("W") and not word.find("acl:relcl", "advcl:relcl")


def _wh_phrase(word: Word) -> Word:
    """The head of the phrase that moves with a wh-word: "which book", "how many books", "some of whom"."""
    phrase = word
    while (head := phrase.head) and head.head:
        degree = word.lower in ("how", "however") and phrase is word and head.position == word.position + 1
        partitive = (
            word.lower in ("which", "whom") and phrase.label == "nmod" and head.position < word.position
        )
        if not (
            phrase.relation == "det"
            or phrase.label == "nmod:poss"
            or (degree and head.kind is not Kind.VERB)
            or (phrase is not word and phrase.relation == "amod")
            or (partitive and any(above.label == "acl:relcl" for above in head.ancestors()))
        ):
            break
        phrase = head
    return phrase


def _front(word: Word) -> None:
    """Take a wh-phrase out of its clause and hang it on the clause that it opens."""
    phrase = _wh_phrase(word)
    if phrase.label == "wh" or not phrase.head:
        return
    inner = phrase.find("cop", *SUBJECTS)
    if inner and phrase.find("cop"):
        if inner[0].position < word.position:
            return
        clause = landing(_lift_predicate(phrase, word), word.position)
    else:
        site = phrase.head
        clause = landing(site, word.position)
        if clause.position < phrase.position or not (is_clause(clause) or phrase.relation == "mark"):
            return
        if clause.first("wh") or phrase.relation in ("conj", "discourse", "parataxis", "reparandum", "ccomp"):
            return
        _leave_gap(phrase, site, clause)
    phrase.attach(clause, "wh")
    _head_wh_phrase(word, phrase, clause)


def _lift_predicate(phrase: Word, word: Word) -> Word:
    """A gap becomes the predicate of "what is it" and "how tall is she"."""
    edge = phrase.find("cop", "aux", *SUBJECTS)[0].position
    early = [child for child in phrase.before() if child.relation in (*_OF_THE_CLAUSE, "advcl", "obl")]
    early += [child for child in phrase.find("advmod") if child.end() < word.position]
    taken = early + [child for child in phrase.children if child.position >= edge]
    core = [child for child in taken if child.relation in ("cop", "case", *SUBJECTS)]
    stranded = any(child.relation == "case" for child in core)
    category = ADJECTIVE if phrase.kind is Kind.ADJECTIVE or phrase.lower == "how" else NP
    if phrase.lower in ("where", "when", "why") or phrase.find("case"):
        category = _PP
    position = max(child.end() for child in core)
    for child in taken:
        if child.position == position + 1 and child.lower in ("not", "n't"):
            position += 1
    gap = new_gap(position + 0.125, NP if stranded else category)  # after any gap that ends the subject
    gap.rise(phrase, "wh", taken)
    landing(gap, word.position).binds = True
    return gap


def _leave_gap(phrase: Word, site: Word, clause: Word) -> None:
    stranded = [child for child in phrase.find("case") if child.position > phrase.position]
    if stranded:
        gap = new_gap(stranded[-1].position)
        gap.attach(site, "nmod" if phrase.relation == "nmod" else "obl")
        for child in phrase.children[:]:
            if child.position > clause.position or child in stranded:
                child.attach(gap)
        clause.binds = True
    elif phrase.relation in ("nsubj", "csubj"):
        clause.binds = subject_gap(site, clause)
    elif phrase.relation in ("obj", "iobj", "xcomp") and not phrase.find("case"):
        adjectival = phrase.relation == "xcomp" and phrase.kind is not Kind.NOUN
        if phrase.relation == "obj" and phrase.lower not in ("who", "whom") and not site.find("iobj"):
            lowest = chain(site)[-1]  # treebanks often hang the "what" of "what do you want to do" on "want"
            empty = lowest.kind is Kind.VERB and not [
                word for word in lowest.find("obj") if word is not phrase
            ]
            site = lowest if empty and site.base in _BRIDGES else site
        object_gap(site, phrase.label, ADJECTIVE if adjectival else NP, phrase)
        clause.binds = True
    elif preposition := stranded_preposition(clause):
        if phrase.kind is Kind.NOUN or phrase.lower == "where":
            preposition_gap(preposition)
            clause.binds = True
    elif phrase.lower == "where" and site.lower in vocabulary.BE and not site.find("obj", "xcomp"):
        object_gap(site, "xcomp", _PP)
        clause.binds = True


def _head_wh_phrase(word: Word, phrase: Word, clause: Word) -> None:
    """The wh-word heads its phrase, unless a preposition opens a question."""
    relative = any(above.label.endswith(":relcl") for above in _conjoined(clause))
    if phrase.find("case") or phrase.position < word.position:
        if relative and (phrase is word or phrase.position < word.position):
            gap = new_gap(word.position - 0.5)
            gap.replace(word)
            for child in word.children[:]:
                child.attach(gap)
            pied = gap if phrase is word else phrase
            word.attach(clause, "wh")
            pied.attach(word, "pied")
            pied.binds, word.kind = True, Kind.WH
        return
    path = [above for above in word.ancestors() if above is phrase or phrase in above.ancestors()]
    if path:
        word.replace(phrase)
    for above in path:
        for child in above.children[:]:
            if child.position < word.position:
                child.attach(word)
        above.attach(word, "restrictor")
    word.kind = Kind.WH


def _conjoined(clause: Word) -> list[Word]:
    return [clause, *_conjoined(clause.head)] if clause.relation == "conj" and clause.head else [clause]


def _fronted_object(word: Word) -> None:
    """ "That I like", and a quotation that is only a noun phrase."""
    verb = word.head
    nominal = word.relation in ("obj", "ccomp") and word.kind is Kind.NOUN and not is_clause(word)
    if not (verb and nominal and word.position < verb.position and not word.gap):
        return
    clause = landing(verb, word.position)
    subject = clause.first(*SUBJECTS)
    if subject and word.position < subject.position and not clause.binds and not word.find("case"):
        object_gap(verb, filler=word)
        word.attach(clause, "topic")
