"""Making plain what UD leaves to context: each word's kind, verb forms, expletives and shared subjects."""

from graphparse.ccg.coindexation import SUBJECT_CONTROL
from graphparse.from_trees import vocabulary
from graphparse.from_trees.tree import CLUSTER, FINITE_TAGS, GAPPING, SUBJECTS, Kind, Word

_NOMINAL_RELATIONS = ("nsubj", "obj", "iobj", "expl", "vocative", "measure")
_FORMS = {"VB": "b", "VBG": "ng", "VBN": "pss", "TO": "to"} | dict.fromkeys(FINITE_TAGS, "dcl")


def rewrite(root: Word) -> None:
    words = root.subtree()[1:]
    for word in words:
        word.kind = _kind(word)
    for rule in (
        _expletive,
        _identity_question,
        _suggestion,
        _indirect_question,
        _later_conjuncts,
        _verb_form,
        _measure,
        _unmarked_object,
        _extent,
        _subject_control,
    ):
        for word in words:
            rule(word)


def is_clause(word: Word) -> bool:
    return word.kind is Kind.VERB or bool(word.find("cop", *SUBJECTS))


def _kind(word: Word) -> Kind:
    tag, relation = word.tag, word.relation
    verbal = tag.startswith("VB") or tag == "MD"
    if word.label in (GAPPING, CLUSTER):
        return Kind.LINK
    if tag == "TO" and relation == "mark" and word.head:
        first = word.head.first("aux", "cop") or word.head
        return Kind.LINK if first.tag == "VBG" and first.position > word.position else Kind.VERB
    if relation in ("aux", "cop") or (tag == "TO" and relation == "xcomp"):
        return Kind.VERB
    if relation in ("case", "mark") or (word.find("comp") and tag == "IN"):
        return Kind.LINK
    determined = any(child.position < word.position for child in word.find("det", "nmod:poss"))
    if verbal:
        nominal = word.find("det") or (relation in _NOMINAL_RELATIONS and not word.children)
        return Kind.NOUN if nominal and not word.find("obj", "aux", *SUBJECTS) else Kind.VERB
    if not word.find("cop") and word.find("obj", "xcomp") and word.find("aux", "nsubj"):
        word.tag = "VB" if word.find("aux") else word.tag
        return Kind.VERB  # "x = 3", or a verb with a wrong tag
    if relation in _NOMINAL_RELATIONS or relation == "nummod" or (determined and relation != "advmod"):
        return Kind.NOUN
    prepositions = [child.lower for child in word.find("case")]
    if tag.startswith(("JJ", "RB")) and prepositions:
        if prepositions == ["at"] and word.lower in ("least", "most", "best", "worst"):
            word.feature = "asup"
        elif not (tag == "JJ" and prepositions == ["as"]):
            return Kind.NOUN
        return Kind.ADJECTIVE
    if tag.startswith("JJ"):
        return Kind.ADJECTIVE
    if tag.startswith("RB") or tag in ("RP", "IN", "TO", "CC") or (tag == "WRB" and not prepositions):
        return Kind.ADVERB
    return Kind.INTERJECTION if tag == "UH" and not prepositions else Kind.NOUN


def _expletive(word: Word) -> None:
    """The expletive is the subject, and UD's subject becomes a complement."""
    expletive = word.first("expl")
    if not expletive:
        return
    subjects = word.find("nsubj", "csubj")
    there = expletive.lower != "it"
    if not there and any(subject.position < min(word.position, expletive.position) for subject in subjects):
        expletive.label = "obj" if expletive.position > word.position else "advmod"  # made it clear that
        expletive.expletive = "expl"
        for clause in word.find("csubj"):
            if clause.position > word.position:
                clause.label = "extraposed"
        return
    verb = word.first("cop") or word
    for subject in subjects:
        subject.label = "obj" if subject.relation == "nsubj" and verb is word else "extraposed"
        for lower in word.find("xcomp"):  # there seems to be a problem
            if there and word.position < lower.position < subject.position:
                subject.attach(lower)
    if there or subjects or word.find("ccomp"):
        verb.expletive = expletive.expletive = "thr" if there else "expl"


def _identity_question(word: Word) -> None:
    """In "what is the fare" the fare is the subject, whichever way the treebank has it."""
    subject, copula = word.first("nsubj"), word.first("cop")
    if not (subject and copula and subject.lower in ("what", "who") and not subject.children):
        return
    plain = word.kind is Kind.NOUN and not word.find("case", "aux") and word.relation == "root"
    if plain and subject.position < copula.position < word.position:
        early = [child for child in word.children if child.position <= copula.position]
        subject.rise(word, "nsubj", early + word.find("parataxis", "discourse", "vocative"))


def _suggestion(word: Word) -> None:
    """The wh-word heads "what about lunch"."""
    for child in word.after()[:1] if word.lower in ("what", "how") and not word.find("cop") else ():
        if [other.lower for other in child.find("case", "mark")[:1]] == ["about"]:
            word.kind, word.feature, child.label = Kind.WH, "wq", "comp"
    links = word.find("case", "mark")
    for child in word.find("advmod") if links and links[0].lower == "about" else ():
        if child.lower in ("what", "how") and child.position == links[0].position - 1:
            child.label, child.feature = "wh", "wq"


def _indirect_question(word: Word) -> None:
    """Treebanks often take the clause of "tell me if it runs" for a condition."""
    if word.base in ("ask", "tell", "know", "wonder", "see", "check") and not word.find("ccomp", "xcomp"):
        for clause in word.find("advcl"):
            asks = [mark.lower for mark in clause.find("mark")] in (["if"], ["whether"])
            objects = [noun for noun in word.find("obj", "iobj") if noun.tag not in ("PRP", "NNP")]
            if asks and not objects and 0 < clause.start() - word.position <= 2:
                clause.label = "ccomp"


def _later_conjuncts(word: Word) -> None:
    """In "I came, she saw and conquered" the last verb shares the subject of the second."""
    latest = None
    for conjunct in word.find("conj"):
        if conjunct.find(*SUBJECTS):
            latest = conjunct
        elif latest and is_clause(conjunct) and word.find(*SUBJECTS):
            conjunct.attach(latest)


def _verb_form(word: Word) -> None:
    """An auxiliary settles the form of the next verb better than that verb's tag does."""
    if word.relation in ("aux", "cop") or (word.relation == "mark" and word.kind is Kind.VERB):
        return
    helpers = [child for child in word.find("aux", "cop", "mark") if child.kind is Kind.VERB]
    chain = helpers + [word] * (word.kind is Kind.VERB)
    for previous, verb in zip([None, *chain], chain, strict=False):
        verb.feature = _FORMS.get(verb.tag, "dcl")
        if previous and previous.relation != "cop" and verb.tag != "TO":
            verb.feature = _governed_form(previous, verb)
    if chain == [word]:
        word.feature = _lone_form(word)
    elif chain and chain[0].feature == "b" and chain[0].lower != "be" and word.find(*SUBJECTS):
        chain[0].feature = "dcl"
    elif chain and chain[0].lower == "do" and word.relation != "conj" and not word.find(*SUBJECTS, "wh"):
        chain[0].feature = "b"  # an order


def _governed_form(helper: Word, verb: Word) -> str:
    if verb.tag == "VBG":
        return "ng"
    if helper.label == "aux:pass":
        return "pss"
    if verb.tag in ("VBN", "VBD") and helper.tag not in ("MD", "TO") and helper.lower not in vocabulary.DO:
        perfect = helper.lemma == "have" or helper.lower in vocabulary.HAVE or verb.lower in ("been", "got")
        return "pt" if perfect or (helper.lower == "'s" and verb.find("obj")) else "pss"
    return "pt" if helper.lower in vocabulary.HAVE - {"'d"} else "b"


def _lone_form(verb: Word) -> str | None:
    subject, first = verb.first(*SUBJECTS), verb.head
    if verb.tag == "VBN" and "Voice=Pass" not in verb.feats:
        if subject:
            return "pss" if subject.label.endswith(":pass") or verb.relation == "advcl" else "dcl"
        if verb.relation == "conj" and first and first.feature in ("pt", "dcl"):
            return first.feature if verb.feats != "_" or first.feature == "pt" or verb.find("obj") else "pss"
        if verb.lower == "been" or (verb.find("obj") and verb.relation in ("root", "parataxis")):
            return "pt"
    if verb.tag == "VB" and subject and verb.relation not in ("ccomp", "csubj", "acl"):
        return "dcl"
    if verb.tag == "VBP" and verb.relation == "root" and not subject and verb.find("iobj"):
        return "b"  # an order
    if verb.tag == "VB" and verb.label == "acl:relcl":
        return "dcl"
    return verb.feature


def _measure(word: Word) -> None:
    """ "Ago", "old" and "after" take the noun phrase before them: "two years ago"."""
    linkers = [child for child in word.find("case", "mark") if child.kind is Kind.LINK]
    for child in word.before():
        if child.kind is not Kind.NOUN or child.relation not in ("obl", "nmod") or child.find("case"):
            continue
        if child.label == "nmod:poss":
            continue
        if linkers and child.end() + 1 == linkers[0].position and linkers[0].position < word.position:
            child.attach(linkers[0], "measure")
        elif word.kind in (Kind.ADJECTIVE, Kind.ADVERB) and child.end() + 1 == word.position:
            child.label = "measure"


def _unmarked_object(word: Word) -> None:
    """A name with no preposition, as in "leaving Denver", is an object unless it names a time."""
    verb = word.head
    if (
        word.label != "obl"
        or word.tag != "NNP"
        or word.find("case")
        or not verb
        or verb.kind is not Kind.VERB
    ):
        return
    names_time = any(part.lower in vocabulary.TIMES | vocabulary.MONTHS for part in word.subtree())
    if word.start() == verb.position + 1 and not names_time and not verb.find("obj"):
        word.label = "obj"


def _extent(word: Word) -> None:
    """As in CCGbank, the measure phrase of "rose 8%" is an object."""
    verb = word.head
    if word.relation != "obl" or word.find("case") or not verb or verb.kind is not Kind.VERB:
        return
    counted = word.tag == "CD" or bool(word.find("nummod"))
    if not counted or word.base in vocabulary.TIMES | {"time"} or word.position < verb.position:
        return
    if verb.base in vocabulary.VERBS_OF_CHANGE and verb.feature != "pss" and not verb.find("obj"):
        word.label = "obj"


def _subject_control(clause: Word) -> None:
    """A verb's object controls its complement, save after `SUBJECT_CONTROL`. So any other is an adjunct."""
    verb = clause.head
    if not verb or not (noun := verb.first("obj", "iobj")) or clause.kind is not Kind.VERB:
        return
    if verb.lower in SUBJECT_CONTROL:
        if clause.relation == "advcl" and clause.start() == noun.end() + 1 and _is_bare_clause(clause, verb):
            clause.label = "xcomp"
    elif clause.relation == "xcomp" and noun.position < clause.position:
        controllers = [word for word in verb.children if (clause, "nsubj:xsubj") in word.governors]
        if controllers and all(word.relation == "nsubj" for word in controllers):
            clause.label = "advcl"


def _is_bare_clause(clause: Word, verb: Word) -> bool:
    """As in "promised him to go" and "spent hours reading"."""
    marks = [mark.lower for mark in clause.find("mark", *SUBJECTS)]
    return marks == ["to"] if verb.base == "promise" else not marks and clause.feature == "ng"
