"""Function words become heads: prepositions, copulas, auxiliaries, subordinators and wh-words.

They rise over their content word one by one, the nearest first. Each takes along the dependents that lie
beyond it, and those on the other side that belong to the larger phrase.
"""

from itertools import takewhile

from graphparse.from_trees import vocabulary
from graphparse.from_trees.complements import is_complement
from graphparse.from_trees.tree import CLUSTER, GAPPING, SUBJECTS, Kind, Word

_FUNCTION_WORDS = ("case", "cop", "aux", "mark", "wh")
_ARGUMENTS = ("obj", "iobj", "xcomp", "ccomp", "comp", "restrictor")
_ASIDES = ("parataxis", "discourse", "vocative", "dislocated", "list")
_INSIDE_NOUNS = ("nmod", "acl", "appos", "nummod", "amod", "compound", "flat", "det", "goeswith", "measure")


def rewrite(root: Word) -> None:
    for word in reversed(root.subtree()[1:]):
        _raise_function_words(word)


def _raise_function_words(content: Word) -> None:
    functions = sorted(content.find(*_FUNCTION_WORDS), key=lambda word: abs(word.position - content.position))
    if any(copula.position > content.position for copula in content.find("cop")):  # beyond it lies the sea
        functions.sort(key=lambda word: word.relation != "case")
    head, binds = content, content.binds
    predicate = bool(content.find("cop", *SUBJECTS))
    for number, function in enumerate(functions):
        relation = function.relation
        taken = _beyond(function, head) + _between(function, head) + _trailing(function, head, predicate)
        taken += functions[number + 1 :]
        predicate = predicate and relation == "case"
        if relation == "wh":
            function.kind, binds = Kind.WH, False
        elif binds and content.label != "wh" and function.kind is not Kind.WH:
            head.binds, function.binds = False, True
        if relation == "mark" and function.kind is Kind.LINK:
            _subordinate(function, head, taken)
        function.rise(head, "comp", list(dict.fromkeys(taken)))
        head = function
    for function in functions:
        if function.tag == "NN" and function.kind is Kind.LINK and function.head in functions:
            function.kind = Kind.NOUN  # in order to


def _beyond(function: Word, head: Word) -> list[Word]:
    if function.position < head.position:
        return [child for child in head.children if child.position < function.position]
    outer = [child for child in head.before() if child.relation in (*_ASIDES, "cc", "advcl")]
    early = [child for child in head.children if outer and child.position <= outer[-1].position]
    return early + [child for child in head.children if child.position > function.position]


def _between(function: Word, head: Word) -> list[Word]:
    """An auxiliary takes an inverted subject, and the adverbs that follow it directly."""
    low, high = sorted((function.position, head.position))
    between = [child for child in head.children if low < child.position < high]
    if function.kind is not Kind.VERB or function.tag == "TO":
        return []
    if function.position > head.position:
        return between if any(child.relation in SUBJECTS for child in between) else []
    if head.feature in ("dcl", "em", "qem") or head.kind is Kind.WH:
        return []
    subjects = [child for child in between if child.relation in SUBJECTS]
    if subjects:
        last = subjects[0].position
        if head.kind is Kind.VERB:
            return [child for child in between if child.position <= last]
    else:
        outside = takewhile(lambda child: child.relation not in ("det", "amod", "compound"), between)
        last = max([low] + [child.position for child in outside if _modifies_helper(child, function, head)])
    last = max([last] + [child.position for child in between if head.gap])
    return [child for child in between if child.position <= last]


def _modifies_helper(word: Word, helper: Word, head: Word) -> bool:
    if word.relation in ("obl", "advcl", *_ASIDES) or word.lower in ("not", "n't"):
        return word.label not in ("obl:unmarked", "obl:npmod") or head.kind is Kind.VERB
    if word.relation != "advmod":
        return False
    if head.kind is Kind.VERB:
        return word.lower not in vocabulary.DEGREE_ADVERBS
    return head.kind is Kind.NOUN or word.lower in vocabulary.CLAUSE_ADVERBS


def _trailing(function: Word, head: Word, predicate: bool) -> list[Word]:
    """The dependents on the right, from the first that belongs to the larger phrase."""
    after = head.after()
    arguments = [child for child in after if child.relation in _ARGUMENTS]
    if function.position > head.position:
        return []
    if arguments and not (predicate and head.kind is Kind.NOUN and not head.tag.startswith("W")):
        after = [child for child in after if child.position > arguments[-1].position]
    inverted = any(function.position < child.position < head.position for child in head.find(*SUBJECTS))
    for number, child in enumerate(after):
        goes_on = any(later.relation not in _ASIDES for later in after[number:])
        if child.relation in _ASIDES and child.label != GAPPING and goes_on:
            continue  # it stays where it stands, inside the phrase
        if child.relation == "conj":
            rises = _conjunct_rises(child, function, head)
        elif child.relation in _ASIDES:
            rises = predicate or function.kind is Kind.VERB or head.relation == "root"
        elif head.kind is Kind.VERB or (inverted and head.kind is Kind.ADJECTIVE and not head.gap):
            rises = child.relation == "extraposed" and function.relation == "cop"
        else:
            rises = predicate and not _inside_predicate(child, head)
        if rises:
            return after[number:]
    return []


def _inside_predicate(word: Word, head: Word) -> bool:
    if head.gap or word.relation in ("extraposed", *SUBJECTS):
        return False
    if head.kind is Kind.NOUN:
        return (
            word.relation in (*_INSIDE_NOUNS, "comp") or word.label == "advcl:relcl" or word.lower == "else"
        )
    if head.kind is Kind.LINK:
        return False
    return is_complement(word, head) or word.lower in ("than", "as", "enough")


def _conjunct_rises(conjunct: Word, function: Word, head: Word) -> bool:
    """Whether the conjunct is a phrase like the function word's, and not like its complement."""
    if conjunct.label == CLUSTER:
        return head.kind is not Kind.VERB
    clause = conjunct.kind is Kind.VERB and (conjunct.feature == "dcl" or bool(conjunct.find(*SUBJECTS)))
    if function.relation == "case":
        return conjunct.kind in (Kind.LINK, Kind.WH) or (
            conjunct.kind is Kind.VERB and conjunct.feature != "ng"
        )
    if function.relation == "wh":
        if conjunct.kind is Kind.VERB and conjunct.find(*SUBJECTS):
            gapped = any(word.gap for word in conjunct.subtree())
            return not gapped and (head.binds or not head.find(*SUBJECTS) or head.relation == "root")
        return conjunct.kind in (Kind.WH, Kind.LINK)
    if function.kind is Kind.LINK:
        return conjunct.kind in (Kind.LINK, Kind.WH)
    if clause or conjunct.kind is Kind.WH:
        return head.feature != "dcl"
    if conjunct.kind is Kind.LINK:
        return conjunct.feature is not None or any(word.kind is Kind.VERB for word in conjunct.find("comp"))
    if conjunct.kind is not Kind.VERB or conjunct.feature == head.feature:
        return False
    return conjunct.feature in ("b", "to", "pt", function.feature)


def _subordinate(mark: Word, clause: Word, taken: list[Word]) -> None:
    """Give a subordinator its feature. "For" and "with" take the subject of a verb that is not finite."""
    finite = clause.feature == "dcl" or (clause.feature == "b" and mark.lower == "that")
    if not finite:
        for subject in clause.find(*SUBJECTS):
            if mark.position < subject.position < clause.position:
                taken += [child for child in clause.children if child.position <= subject.position]
                subject.label = "obj"
    if mark.lower == "that":
        mark.feature = "bem" if clause.feature == "b" else "em"
    elif mark.lower in ("whether", "if"):
        mark.feature = "qem"
    elif mark.lower == "for" and clause.feature == "to":
        mark.feature = "for"
