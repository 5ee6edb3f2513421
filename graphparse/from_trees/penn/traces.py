"""What empty elements say. Each gives its filler either its place in the tree or one more governor."""

import re
from collections import defaultdict

from graphparse.from_trees.penn.phrases import CLAUSES, EMPTY, Phrase
from graphparse.from_trees.tree import SUBJECTS, UnconvertibleError, Word

_PREMODIFIERS = ("amod", "compound", "nummod", "nmod:poss", "det")


def place(top: Phrase) -> None:
    """Give each empty element a word with no text, between its neighbours, and its kind for a tag."""
    position = -1.0
    for leaf in top.leaves():
        if leaf.is_empty:
            position += 1 / 1024
            leaf.word = Word(position, "", leaf.trace or "", "")
        else:
            position = leaf.word.position


def resolve(top: Phrase, root: Word) -> None:
    """Turn the empty elements into edges, and take them out of the tree."""
    fillers = _fillers(top)
    sites: defaultdict[tuple[str, Phrase], list[Word]] = defaultdict(list)
    for leaf, filler in fillers.items():
        if leaf.word.head:
            sites[leaf.word.tag, filler].append(leaf.word)
    _mark_passives(root)
    stands_for = {leaf.word: filler.word for leaf, filler in fillers.items()}
    for kind, rule in (("*ICH*", _displace), ("*EXP*", _extrapose), ("*RNR*", _share)):
        for (found, filler), words in sites.items():
            if found == kind:
                rule(filler.word, words)
    for (kind, filler), words in sites.items():
        if kind == "*T*":
            _extract(filler, words, stands_for)
    for (kind, filler), words in sites.items():
        if kind in ("*", "*PRO*"):
            _control(filler.word, words, stands_for)
    _pair_remnants(top)
    for word in reversed(root.subtree()[1:]):
        if not word.text:
            _remove(word)
    words = root.subtree()[1:]
    present = set(words)
    for word in words:
        assert word.head
        edges = [(word.head, word.label), *word.governors]
        word.governors = [edge for edge in dict.fromkeys(edges) if edge[0] in present]


def _fillers(top: Phrase) -> dict[Phrase, Phrase]:
    """The phrase that each empty element refers to.

    The Penn Treebank writes the index on the element, as in (NP *T*-1). CRAFT writes (NP-1 *T*).
    """
    indexed = {}
    for phrase in top.subtree():
        if phrase.index and (phrase.trace in (None, "0") or _own_index(phrase.leaves()[0])):
            indexed[phrase.index] = phrase
    fillers = {}
    for leaf in top.leaves():
        if leaf.category == EMPTY and leaf.trace != "0" and leaf.parent:
            index = _own_index(leaf) or (leaf.parent.index if leaf.parent.trace else None)
            if index in indexed and indexed[index].word is not leaf.word:
                fillers[leaf] = indexed[index]
    return fillers


def _own_index(leaf: Phrase) -> str | None:
    found = re.search(r"-(\d+)$", leaf.text)
    return found[1] if found else None


def _mark_passives(root: Word) -> None:
    for verb in root.subtree():
        moved = any(child.tag == "*" for child in verb.find("obj", "iobj", "obl"))
        moved |= any(subject.tag == "*" for clause in verb.find("xcomp") for subject in clause.find("nsubj"))
        helpers = verb.find("aux")
        perfect = bool(helpers) and helpers[-1].lower in ("have", "has", "had", "having", "'ve", "'d")
        perfect |= verb.lower == "got"
        if moved and not perfect and (verb.tag == "VBN" or (verb.tag == "VBD" and not verb.find("xcomp"))):
            verb.tag, verb.feats = "VBN", "Voice=Pass"
            for helper in helpers[-1:]:
                helper.label = "aux:pass"
            for subject in verb.find("nsubj", "csubj"):
                subject.label = f"{subject.relation}:pass"
        elif verb.tag == "VBN":
            like_first = verb.label == "conj" and verb.head is not None and verb.head.feats == "Tense=Past"
            verb.feats = "Tense=Past" if like_first or verb.find("obj", "ccomp") else "_"


def _fill(site: Word, filler: Word) -> bool:
    """Put the filler in the place of an empty element, unless that lies within it."""
    if filler in site.ancestors() or not site.head:
        return False
    filler.detach()
    filler.replace(site)
    filler.governors = site.governors
    for child in list(site.children):
        child.attach(filler)
    return True


def _displace(filler: Word, sites: list[Word]) -> None:
    """A phrase that is heard later than where it belongs: "a man came who knew her"."""
    site = sites[0]
    if site.head and site.label != "root" and not site.children:
        label = site.label
        if filler.find("cc") and filler.label == "conj":
            label = "conj"
        elif label in ("acl", "nmod") and any(word.tag[0] in "W0" for word in filler.before() if word.tag):
            label = "acl:relcl"
        elif label in ("nmod", "obl") and filler.relation == "advcl":
            label = "acl" if label == "nmod" else "advcl"
        if _fill(site, filler):
            filler.label = label


def _extrapose(clause: Word, sites: list[Word]) -> None:
    """The clause that "it" stands for is a second subject."""
    expletive = sites[0].head
    if expletive and expletive.head and expletive.label == "expl" and clause not in expletive.ancestors():
        clause.attach(expletive.head, "csubj")


def _share(filler: Word, sites: list[Word]) -> None:
    """Right-node raising. The filler hangs on the last conjunct, and the others govern it too."""
    first, *later = sites
    modifiers = [word for word in first.before() if word.label not in ("punct", "cc:preconj")]
    conjoined = all(site.head is first and site.label == "conj" for site in later)
    if conjoined and modifiers and not any(site.find("det", "nmod:poss") for site in later):
        if _fill(first, filler):  # in and around the town, normal and mutant kidneys
            for heir in filter(None, map(_remove, later)):
                heir.attach(modifiers[-1])
        return
    edges = [edge for site in sites[:-1] for edge in _edges(site) if site.label != "conj"]
    if _fill(sites[-1], filler) and not conjoined:
        filler.governors += edges


def _edges(site: Word) -> list[tuple[Word, str]]:
    """The words that govern an empty element, once a preposition or a copula has taken its place."""
    if site.find(*_PREMODIFIERS):  # only a noun is missing, and its modifier stands for the phrase
        return []
    if prepositions := site.find("case"):
        return [(prepositions[-1], "obj")]
    if copulas := site.find("cop"):
        return [(copulas[-1], "xcomp")]
    return [(site.head, site.label), *site.governors] if site.head else []


def _extract(phrase: Phrase, sites: list[Word], stands_for: dict[Word, Word]) -> None:
    """A fronted phrase goes back to its first trace, unless it is a head or is unspoken."""
    filler = phrase.word
    sites = [site for site in sites if site.head]
    if not sites or not filler.head or (filler.relation in SUBJECTS and "SBJ" in phrase.functions):
        return
    if not phrase.category.startswith("WH"):
        quoted = sites[0].label == "xcomp" and phrase.category in CLAUSES
        if _fill(sites[0], filler) and quoted:
            filler.label = "ccomp"
        return
    is_free = phrase.parent is not None and phrase.parent.word is filler
    noun = filler if is_free else _antecedent(filler)
    if noun and noun is not filler:
        stands_for[filler] = noun
    for site in sites:
        edges = _edges(site)
        if phrase.category != "WHNP" and not site.find("case"):
            edges = [(verb, "obl") for verb, _ in edges]
        if noun and (is_free or not filler.children):
            noun.governors += edges
        if filler.text and not is_free and not (site is sites[0] and _fill(site, filler)):
            filler.governors += edges


def _antecedent(opener: Word) -> Word | None:
    """The noun of a relative clause, or the subject of "is easy to read"."""
    clause = opener.head
    while clause and clause.label == "conj":
        clause = clause.head
    if not clause or not clause.head:
        return None
    if clause.relation == "acl":
        return clause.head
    if opener.text:
        return None
    if clause.head.label == "amod":
        return clause.head.head
    for predicate in clause.ancestors():
        if predicate.label == "xcomp" and predicate.head and (noun := predicate.head.first("obj")):
            return noun
        if subject := predicate.first("nsubj"):
            return subject
    return None


def _control(controller: Word, sites: list[Word], stands_for: dict[Word, Word]) -> None:
    """An understood subject, which may stand for a trace or a relative pronoun, and so on."""
    chain = [controller]
    while chain[-1] in stands_for and stands_for[chain[-1]] not in chain:
        chain.append(stands_for[chain[-1]])
    for site in sites:
        if site.head and site.relation in SUBJECTS:
            verbs = [site.head] + [verb for verb, _ in site.governors]
            for word in chain:
                word.governors += [(verb, "nsubj:xsubj") for verb in verbs]


def _pair_remnants(top: Phrase) -> None:
    """Each remnant of gapping has the relation of the phrase that it is parallel to."""
    models: dict[str, Word] = {}
    for phrase in top.subtree():
        word = phrase.word
        if phrase.parallel in models and word.label in ("conj", "orphan"):
            model = models[phrase.parallel]
            if model.head:
                word.governors.append((model.head, model.label))
            if word.label == "conj" and not word.find("orphan") and word not in model.ancestors():
                word.attach(model) if word is not model else None
        for index in (phrase.index, phrase.parallel):
            if index and not phrase.trace:
                models.setdefault(index, word)


def _remove(word: Word) -> Word | None:
    """Take out an empty element. An auxiliary, a preposition or a modifier that it leaves takes its place."""
    spoken = [child for child in word.children if child.text and child.label != "punct"]
    ranks = (_PREMODIFIERS, ("cop",), ("aux", "aux:pass"), ("case",), ("mark",))
    heirs = ([child for child in spoken if child.label in labels] for labels in ranks)
    heir = next((found[-1] for found in heirs if found), spoken[0] if spoken else None)
    assert word.head
    if heir is None and not word.head.head:
        heir = next((child for child in word.children if child.text), None)
        if heir is None:
            raise UnconvertibleError("it has only markup")
    if heir and heir.relation == "cop" and (stranded := word.first("case")):
        stranded.label = "obl"
    owner = heir or word.head
    if heir:
        heir.replace(word)
        heir.governors = word.governors
    for child in list(word.children):
        child.attach(owner)
    word.detach()
    return heir
