"""Quotations that stand before or around the clause that reports them."""

from graphparse.ccg.category import parse
from graphparse.from_trees import vocabulary
from graphparse.from_trees.clauses import is_clause
from graphparse.from_trees.sites import landing, new_gap
from graphparse.from_trees.tree import Kind, Word

_SENTENCE = parse("S[dcl]")
_TELLING = ("tell", "ask", "warn", "assure", "remind", "inform")


def rewrite(root: Word) -> None:
    for word in root.subtree()[1:]:
        if word.kind is Kind.VERB and (clause := _reporting_clause(word)):
            position = max([word.position] + [child.end() for child in word.find("nsubj", "iobj", "obj")])
            new_gap(position, _SENTENCE).attach(word, "ccomp")
            clause.binds = True


def _reporting_clause(verb: Word) -> Word | None:
    """The clause of this verb, if it is to modify the quotation and have a gap for it.

    Only a lone verb that follows the whole quotation takes it as an argument, as in "Sales fell, she said".
    """
    quotations = [child for child in verb.before() if child.relation == "ccomp"]
    if not quotations:
        return verb if _is_aside(verb) else None
    quotation = quotations[-1]
    clause = landing(verb, quotation.position)
    lone = clause is verb and not verb.find("aux", "obj", "iobj") and quotation.end() < verb.position
    if lone or clause.binds or not is_clause(quotation) or not clause.find("nsubj"):
        return None
    early = [child for child in clause.children if child.position < quotation.position]
    quotation.rise(clause, "parataxis", early)
    return clause


def _is_aside(verb: Word) -> bool:
    if verb.relation != "parataxis" or verb.base not in vocabulary.REPORTING_VERBS or verb.binds:
        return False
    if verb.find("ccomp", "xcomp", "wh", "mark", "conj") or (verb.find("obj") and verb.base not in _TELLING):
        return False
    subject = verb.first("nsubj")
    if not subject or verb.feature == "pss" or not verb.head or not is_clause(verb.head):
        return False
    return all(helper.position > subject.position for helper in verb.find("aux"))
