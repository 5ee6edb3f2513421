"""Extraction: questions, relative clauses, fronted objects and quotations.

Each leaves a gap in the tree where the phrase would have stood, and marks the clause that binds it.
"""

from graphparse.ccg.category import Category, parse
from graphparse.from_trees import vocabulary
from graphparse.from_trees.clauses import is_clause
from graphparse.from_trees.tree import SUBJECTS, Kind, Word

_NP, _PP, _ADJECTIVE, _SENTENCE = map(parse, ("NP", "PP", r"S[adj]\NP", "S[dcl]"))
_PATH = ("xcomp", "ccomp", "obl", "obj", "nmod", "advcl", "acl", "extraposed")
_BRIDGES = ("go", "want", "think", "like", "try", "need", "suppose")
_OF_THE_CLAUSE = (*SUBJECTS, "cop", "aux", "mark", "cc", "discourse", "vocative", "parataxis", "extraposed")


def rewrite(root: Word) -> None:
    for word in sorted(root.subtree()[1:], key=lambda word: word.position):
        if _is_wh(word):
            _front(word)
    for rule in (_bare_relative, _tough_adjective, _fronted_object, _quotation):
        for word in root.subtree()[1:]:
            rule(word)


def _is_wh(word: Word) -> bool:
    if word.lower == "that" and word.relation != "det":
        clause = next((above for above in word.ancestors() if above.label.endswith(":relcl")), None)
        opens = clause is not None and clause.start() == word.position
        if opens and word.relation == "mark":
            return False
        return word.tag == "WDT" or (opens and word.tag != "DT")
    return word.tag.startswith("W") and not word.find("acl:relcl", "advcl:relcl")


def _gap(position: float, category: Category = _NP) -> Word:
    kind = Kind.ADJECTIVE if category is _ADJECTIVE else Kind.NOUN
    return Word(position + 0.25, "", "", "", kind=kind, gap=category)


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


def _landing(clause: Word, position: float) -> Word:
    """The highest clause that a phrase at `position` has been moved out of."""
    while clause.relation in _PATH and clause.head and position < clause.head.position < clause.position:
        clause = clause.head
    return clause


def _front(word: Word) -> None:
    """Take a wh-phrase out of its clause and hang it on the clause that it opens."""
    phrase = _wh_phrase(word)
    if phrase.label == "wh" or not phrase.head:
        return
    inner = phrase.find("cop", *SUBJECTS)
    if inner and phrase.find("cop"):
        if inner[0].position < word.position:
            return
        clause = _landing(_lift_predicate(phrase, word), word.position)
    else:
        site = phrase.head
        clause = _landing(site, word.position)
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
    category = _ADJECTIVE if phrase.kind is Kind.ADJECTIVE or phrase.lower == "how" else _NP
    if phrase.lower in ("where", "when", "why") or phrase.find("case"):
        category = _PP
    position = max(child.end() for child in core)
    for child in taken:
        if child.position == position + 1 and child.lower in ("not", "n't"):
            position += 1
    gap = _gap(position + 0.125, _NP if stranded else category)  # after any gap that ends the subject
    gap.rise(phrase, "wh", taken)
    _landing(gap, word.position).binds = True
    return gap


def _leave_gap(phrase: Word, site: Word, clause: Word) -> None:
    stranded = [child for child in phrase.find("case") if child.position > phrase.position]
    if stranded:
        gap = _gap(stranded[-1].position)
        gap.attach(site, "nmod" if phrase.relation == "nmod" else "obl")
        for child in phrase.children[:]:
            if child.position > clause.position or child in stranded:
                child.attach(gap)
        clause.binds = True
    elif phrase.relation in ("nsubj", "csubj"):
        clause.binds = _subject_gap(site, clause)
    elif phrase.relation in ("obj", "iobj", "xcomp") and not phrase.find("case"):
        adjectival = phrase.relation == "xcomp" and phrase.kind is not Kind.NOUN
        if phrase.relation == "obj" and phrase.lower not in ("who", "whom") and not site.find("iobj"):
            lowest = _chain(site)[-1]  # treebanks often hang the "what" of "what do you want to do" on "want"
            empty = lowest.kind is Kind.VERB and not [
                word for word in lowest.find("obj") if word is not phrase
            ]
            site = lowest if empty and site.lemma in _BRIDGES else site
        _object_gap(site, phrase.label, _ADJECTIVE if adjectival else _NP, phrase)
        clause.binds = True
    elif preposition := _stranded_preposition(clause):
        if phrase.kind is Kind.NOUN or phrase.lower == "where":
            _preposition_gap(preposition)
            clause.binds = True
    elif phrase.lower == "where" and site.lower in vocabulary.BE and not site.find("obj", "xcomp"):
        _object_gap(site, "xcomp", _PP)
        clause.binds = True


def _subject_gap(site: Word, clause: Word) -> bool:
    """The verb above takes "left" and then the gap, in "who you think left". Returns whether there is one."""
    if site is clause or not site.head:
        return False
    if site.relation == "xcomp":
        _object_gap(site.head)
    else:
        _gap(site.end()).attach(site.head, "obj")
    return True


def _object_gap(verb: Word, label: str = "obj", category: Category = _NP, filler: Word | None = None) -> None:
    """A gap after the verb, and after each conjunct that lacks the same object."""
    earlier = ["compound:prt", *SUBJECTS] + ["iobj"] * (label != "iobj") + ["obj"] * (label == "xcomp")
    position = max([verb.position] + [child.end() for child in verb.find(*earlier) if child is not filler])
    _gap(position, category).attach(verb, label)
    for conjunct in verb.find("conj"):
        complete = conjunct.find("obj", "ccomp", "wh") or any(map(_is_wh, conjunct.before()))
        if conjunct.kind is Kind.VERB and conjunct.feature != "pss" and not complete:
            _object_gap(conjunct, label, category)


def _chain(clause: Word) -> list[Word]:
    """The clause and the complements that it leads down to."""
    chain = [clause]
    while lower := [child for child in chain[-1].find("xcomp", "ccomp") if child in chain[-1].after()]:
        if lower[-1].first("wh"):
            break
        chain.append(lower[-1])
    return chain


def is_stranded(word: Word) -> bool:
    return word.tag in ("IN", "TO") and word.kind is Kind.ADVERB and not word.find("case", "comp")


def _stranded_preposition(clause: Word) -> Word | None:
    for verb in _chain(clause):
        places = verb.find("obl", "nmod") + [
            child for noun in verb.find("obj") for child in noun.find("nmod")
        ]
        for word in [*places, verb]:
            if is_stranded(word):
                return word
    return None


def _preposition_gap(preposition: Word) -> None:
    _gap(preposition.position).rise(preposition, "case", preposition.children[:])
    preposition.kind = Kind.LINK


def _head_wh_phrase(word: Word, phrase: Word, clause: Word) -> None:
    """The wh-word heads its phrase, unless a preposition opens a question."""
    relative = any(above.label.endswith(":relcl") for above in _conjoined(clause))
    if phrase.find("case") or phrase.position < word.position:
        if relative and (phrase is word or phrase.position < word.position):
            gap = _gap(word.position - 0.5)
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


def _bare_relative(clause: Word) -> None:
    """Find the gap of "the book I read", "what I read" and "a pen to write with"."""
    noun = clause.head
    if not noun or clause.first("wh") or not is_clause(clause) or clause.position < noun.position:
        return
    infinitive = any(mark.tag == "TO" for mark in clause.find("mark"))
    if not (clause.label.endswith(":relcl") or (clause.relation == "acl" and infinitive)):
        return
    for mark in clause.find("mark"):
        if mark.lower == "that":
            mark.label, mark.kind, mark.tag = "wh", Kind.WH, "WDT"
    if noun.tag.startswith("W"):
        clause.label = "comp"
        if noun.tag == "WRB" and noun.kind is Kind.NOUN:
            noun.kind, noun.feature = Kind.WH, "qem"  # know how it works
    inside = clause.subtree()
    sites = [(verb, label) for verb, label in noun.governors if verb in inside]
    verb, label = sites[0] if sites else (_chain(clause)[-1], "")
    if preposition := _stranded_preposition(clause):
        _preposition_gap(preposition)
    elif label.startswith("nsubj") or not (infinitive or clause.find(*SUBJECTS)):
        if not sites or verb.relation == "xcomp" or not _subject_gap(verb, clause):
            return
    elif verb.kind is not Kind.VERB or verb.find("obj") or (verb.feature == "pss" and not sites):
        return
    elif label.startswith(("obj", "iobj", "xcomp")) or (not sites and _takes_gap(noun, clause, verb)):
        _object_gap(verb)
    else:
        return
    clause.binds = True


def _takes_gap(noun: Word, clause: Word, verb: Word) -> bool:
    """A guess, for where no enhanced graph says whether the noun is the verb's object."""
    if noun.kind is not Kind.NOUN or noun.lower in vocabulary.ADVERBIAL_NOUNS:
        return False
    indefinite = noun.lower.endswith("thing") and not verb.find("obl", "xcomp", "ccomp")
    is_free = clause.label == "comp" and noun.tag in ("WP", "WDT")
    return clause.label.endswith(":relcl") or is_free or indefinite


def _tough_adjective(word: Word) -> None:
    if word.lower not in vocabulary.TOUGH_ADJECTIVES or not word.find("nsubj") or word.find("expl"):
        return
    for clause in word.find("xcomp", "ccomp", "advcl"):
        if [mark.tag for mark in clause.find("mark")] != ["TO"] or clause.kind is not Kind.VERB:
            continue
        if preposition := _stranded_preposition(clause):
            _preposition_gap(preposition)
        elif clause.find("obj", "ccomp", "xcomp", "aux"):
            continue
        else:
            _object_gap(clause)
        clause.label, clause.binds = "xcomp", True


def _fronted_object(word: Word) -> None:
    """ "That I like", and a quotation that is only a noun phrase."""
    verb = word.head
    nominal = word.relation in ("obj", "ccomp") and word.kind is Kind.NOUN and not is_clause(word)
    if not (verb and nominal and word.position < verb.position and not word.gap):
        return
    clause = _landing(verb, word.position)
    subject = clause.first(*SUBJECTS)
    if subject and word.position < subject.position and not clause.binds and not word.find("case"):
        _object_gap(verb, filler=word)
        word.attach(clause, "topic")


def _quotation(verb: Word) -> None:
    """A reporting clause modifies the quotation if it interrupts it, or if its verb is not finite."""
    if verb.kind is not Kind.VERB or not verb.head:
        return
    quotations = [child for child in verb.before() if child.relation == "ccomp"]
    if quotations:
        quotation = quotations[-1]
        clause = _landing(verb, quotation.position)
        simple = clause is verb and not verb.find("aux") and quotation.end() < verb.position
        if simple or clause.binds or not quotation.find(*SUBJECTS) or quotation.first("wh"):
            return
        early = [child for child in clause.children if child.position < quotation.position]
        quotation.rise(clause, "parataxis", early)
    else:
        clause = verb
        reports = verb.relation == "parataxis" and verb.lower in vocabulary.REPORTING_VERBS
        if not reports or verb.binds or verb.find("ccomp", "obj", "xcomp", "wh", "mark", "conj"):
            return
        if not verb.find("nsubj") or verb.feature == "pss" or not is_clause(verb.head):
            return
        if any(helper.position < verb.find("nsubj")[0].position for helper in verb.find("aux")):
            return
    position = max([verb.position] + [child.end() for child in verb.find("nsubj", "iobj", "obj")])
    _gap(position, _SENTENCE).attach(verb, "ccomp")
    clause.binds = True
