"""Guessing the function tags and the traces that a parser's trees lack. What a tree has is left as it is."""

from graphparse.from_trees import vocabulary
from graphparse.from_trees.penn.phrases import CLAUSES, EMPTY, Phrase
from graphparse.text.lemmas import verb_lemma
from graphparse.text.lists import word_set

_DAYS = word_set("today yesterday tomorrow tonight time times")
_ASKING = word_set(
    "ask know wonder see tell say decide determine explain show understand remember recall learn test check"
)
# These take an infinitive after their object, or when they are passive. After others it gives a purpose.
_BEFORE_INFINITIVES = word_set(
    """advise allow appear ask assume believe cause compel consider convince design enable encourage expect
    find force get help hypothesize intend invite know lead mean order permit persuade predict promise
    propose prove report require say seem show suggest suppose teach tell think urge want warn"""
)


def restore(top: Phrase) -> None:
    phrases = list(top.subtree())
    if not any(phrase.functions for phrase in phrases):
        for rule in (_subject, _predicate, _adverbials, _free_relative):
            for phrase in phrases:
                rule(phrase)
    if not any(phrase.category == EMPTY for phrase in phrases):
        for number, phrase in enumerate(reversed(phrases)):
            _wh_trace(phrase, f"{number}")
            _quotation_trace(phrase, f"{number}")
            _expletive_trace(phrase, f"{number}")


def _verb(phrase: Phrase) -> Phrase | None:
    return next((child for child in phrase.children if child.is_verb), None)


def _lemma(verb: Phrase) -> str:
    return verb_lemma(verb.lower, verb.category)


def _after(child: Phrase) -> list[Phrase]:
    sisters = child.parent.children if child.parent else [child]
    return sisters[sisters.index(child) + 1 :]


def _is_time(phrase: Phrase) -> bool:
    last = phrase.children[-1].lower
    return last in _DAYS or last in vocabulary.MONTHS or last.removesuffix("s") in vocabulary.TIMES


def _subject(clause: Phrase) -> None:
    if clause.category not in ("S", "SQ", "SINV") or not clause.children:
        return
    verb = _verb(clause) or next(iter(clause.find("VP")), None)
    if verb is None:
        parts = clause.find("NP", "ADJP", "PP", "UCP")
        is_conjunct = clause.parent is not None and bool(clause.parent.find("CC"))
        if (
            parts[1:] and parts[0].category == "NP" and not (is_conjunct or clause.find(*CLAUSES))
        ):  # found it odd
            parts[0].functions.add("SBJ")
            parts[1].functions.add("PRD")
        return
    later = _after(verb)
    earlier = [child for child in clause.find("NP", "S", "SBAR", "UCP") if child not in later]
    earlier = [child for child in earlier if child.category == "NP" or not _after(child)[0].is_mark]
    nouns = [child for child in earlier if child.category == "NP"]
    inverted = [child for child in later if child.category == "NP"]
    subjects = inverted[:1] if clause.category != "S" and inverted else (nouns or earlier)[-1:]
    for subject in subjects:
        subject.functions.add("SBJ")


def _predicate(phrase: Phrase) -> None:
    verb = _verb(phrase)
    if verb is None or _lemma(verb) != "be" or phrase.find("VP"):
        return
    later = [child for child in _after(verb) if "SBJ" not in child.functions]
    for categories in (("NP", "ADJP", "UCP"), ("PP", "SBAR", "S")):
        if found := [child for child in later if child.category in categories]:
            found[0].functions.add("PRD")
            return


def _adverbials(phrase: Phrase) -> None:
    verb = _verb(phrase)
    if phrase.category not in ("VP", *CLAUSES):
        return
    for previous, child in zip([phrase, *phrase.children], phrase.children, strict=False):
        if child.functions or not child.children:
            continue
        if child.category == "NP" and _is_time(child):
            child.functions.add("TMP")
        elif verb and _is_adverbial_clause(child, previous, verb):
            child.functions.add("ADV")


def _is_adverbial_clause(clause: Phrase, previous: Phrase, verb: Phrase) -> bool:
    first = clause.leaves()[0] if clause.category in ("S", "SBAR") else None
    if first is None:
        return False
    if clause.category == "SBAR":
        return first.lower in ("if", "when", "where", "whenever", "which") and _lemma(verb) not in _ASKING
    first = next((leaf for leaf in clause.leaves() if not leaf.is_empty), first)
    if first.category == "TO":
        follows_verb = previous is verb and (verb.category != "VBN" or _lemma(verb) in ("have", "get", "use"))
        return (
            not follows_verb and _lemma(verb) not in _BEFORE_INFINITIVES and not _is_perfect(verb, previous)
        )
    return first.category in ("VBG", "VBN") and (
        previous.is_mark or (previous is not verb or verb.category == "VBN")
    )


def _is_perfect(verb: Phrase, previous: Phrase) -> bool:
    helper = _verb(verb.parent.parent) if verb.parent and verb.parent.parent else None
    return previous is verb and helper is not None and _lemma(helper) == "have"


def _free_relative(clause: Phrase) -> None:
    nominal = clause.functions & {"SBJ", "PRD"} or (clause.parent and clause.parent.category == "PP")
    if clause.category == "SBAR" and nominal:
        clause.functions.add("NOM")


def _trace(category: str, index: str, *functions: str, kind: str = "*T*") -> Phrase:
    phrase = Phrase(category, set(functions))
    phrase.adopt([Phrase(EMPTY, text=f"{kind}-{index}")])
    return phrase


def _chain(clause: Phrase) -> list[Phrase]:
    """The clause, and the verb phrases and complements that it leads down to."""
    chain = [clause]
    while True:
        lower = chain[-1].find("VP") or chain[-1].find("S", "SQ", "SBAR")
        lower = [child for child in lower if not child.is_adverbial and "SBJ" not in child.functions]
        opener = lower[0].children[0] if lower and lower[0].category == "SBAR" else None
        if not lower or (opener and opener.category not in CLAUSES and opener.lower != "that"):
            return chain
        chain.append(lower[0])


def _wh_trace(phrase: Phrase, index: str) -> None:
    openers = [child for child in phrase.children if child.category.startswith("WH")]
    clauses = phrase.find(*CLAUSES)
    if phrase.category not in ("SBAR", "SBARQ") or not openers or not clauses:
        return
    openers[0].index = index
    category = openers[0].category.removeprefix("WH")
    chain = _chain(clauses[0])
    lowest = chain[-1]
    verb = _verb(lowest)
    bare_copula = verb is not None and _lemma(verb) == "be" and not lowest.tagged("PRD")
    subjectless = [link for link in chain if link.category in CLAUSES and _lacks_subject(link)]
    stranded = [part for part in clauses[0].subtree() if part.category == "PP" and len(part.leaves()) == 1]
    if category == "NP" and subjectless:
        subjectless[0].adopt([_trace("NP", index, "SBJ"), *subjectless[0].children])
    elif category == "NP" and stranded:
        stranded[0].adopt([*stranded[0].children, _trace("NP", index)])
    elif bare_copula:
        lowest.adopt([*lowest.children, _trace(category, index, "PRD")])
    elif category == "NP" and verb:
        place = max(lowest.children.index(child) for child in [verb, *lowest.find("PRT")]) + 1
        lowest.adopt([*lowest.children[:place], _trace("NP", index), *lowest.children[place:]])
    else:
        site = next((link for link in chain if link.category == "VP" and not link.find("VP")), lowest)
        site.adopt([*site.children, _trace(category, index, "ADV")])


def _lacks_subject(clause: Phrase) -> bool:
    """Whether it is finite, and has no subject."""
    first = next((leaf for leaf in clause.leaves() if leaf.is_verb or leaf.category == "TO"), None)
    finite = first is not None and first.category in ("VBD", "VBP", "VBZ", "MD")
    return finite and not clause.tagged("SBJ") and not clause.find(*CLAUSES)


def _quotation_trace(clause: Phrase, index: str) -> None:
    """The clause before "she said" is what she said."""
    subject = clause.tagged("SBJ")
    if clause.category not in ("S", "SINV") or subject is None or not clause.find("VP"):
        return
    earlier = [child for child in clause.find(*CLAUSES) if subject in _after(child)]
    lowest = _chain(clause.find("VP")[0])[-1]
    verb = _verb(lowest)
    if earlier and verb and _lemma(verb) in vocabulary.REPORTING_VERBS and lowest.parent:
        reported = any(above.find("S", "SBAR") for above in _chain(clause.find("VP")[0]))
        if not reported and not earlier[0].is_adverbial:
            earlier[0].index = index
            earlier[0].functions.add("TPC")
            lowest.adopt([*lowest.children, _trace("S", index)])


def _expletive_trace(clause: Phrase, index: str) -> None:
    """The "it" of "it is clear that she won" stands for the clause."""
    subject = clause.tagged("SBJ")
    if subject is None or [leaf.lower for leaf in subject.leaves()] != ["it"]:
        return
    while clause.find("VP"):
        clause = clause.find("VP")[0]
    predicate = clause.tagged("PRD")
    for later in _after(predicate) if predicate else ():
        if later.category in ("S", "SBAR") and later.leaves()[0].lower in ("that", "to", "for", "whether"):
            later.index = index
            subject.adopt([*subject.children, _trace(later.category, index, kind="*EXP*")])
            return
