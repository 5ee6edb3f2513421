"""Roles from CCG categories and slots."""

from graphparse.graph import Graph
from graphparse.meaning.english import AUXILIARIES, BE, GET, HAVE, MODALS
from graphparse.meaning.frames import FINITE, INVERTED, Frame, frame
from graphparse.meaning.links import COMPLEMENT, HELPED, INTRODUCED, MODIFIER, OBJECT, Reading, Role
from graphparse.meaning.repairs import repair
from graphparse.meaning.unlinked import link_the_rest


def read(graph: Graph) -> Reading | None:
    """None unless most arcs name a slot that their predicate's category has."""
    if not graph.categories:
        return None
    reading = Reading(graph)
    words, below, above = reading.words, reading.below, reading.above
    frames = list(map(frame, graph.categories, reading.tags))
    strays = 0
    for predicate, argument, label, _, _, _ in graph.arcs:
        role = frames[predicate].roles.get(label)
        if role is MODIFIER:
            predicate, argument = argument, predicate
        elif role is None:
            if label is not None and label == frames[predicate].idle:
                continue
            role, strays = _stray_role(frames, predicate, argument), strays + 1
        below[predicate][argument] = above[argument][predicate] = role
    if 2 * strays >= len(graph.arcs):
        return None

    forms = {word: own.form for word, own in enumerate(frames) if own.form}
    reading.measures = {word for word, own in enumerate(frames) if own.measures}
    for verb, form in forms.items():
        if form in INVERTED:
            reading.inverted.add(verb)
        if not (words[verb] in AUXILIARIES and _link_helped(reading, verb, frames)):
            reading.verbs.add(verb)
    reading.passives = {verb for verb in reading.verbs if _is_passive(reading, verb, forms[verb])}
    repair(reading, frames)
    link_the_rest(reading, {verb for verb, form in forms.items() if form in FINITE})
    return reading


def _stray_role(frames: list[Frame], predicate: int, argument: int) -> Role:
    """A parser may give a verb an arc for which its category has no slot."""
    if not frames[predicate].form:
        return INTRODUCED
    return COMPLEMENT if frames[argument].form else OBJECT


def _link_helped(reading: Reading, auxiliary: int, frames: list[Frame]) -> bool:
    """Whether the word helps a verb. Predicted categories need not agree, so the word has its say too."""
    word, helps = reading.words[auxiliary], frames[auxiliary].helps
    found = False
    for verb in reading.dependents(auxiliary, COMPLEMENT):
        form = frames[verb].form
        if word in GET:
            fits = helps and form in ("pss", "pt")
        elif word in MODALS:
            fits = form is not None and (helps or form in ("b", "to")) and (form, word) != ("to", "'d")
        else:
            fits = helps and form != "to"
        if fits and form:
            reading.add(auxiliary, verb, HELPED)
            found = True
    return found or frames[auxiliary].form == "to"


def _is_passive(reading: Reading, verb: int, form: str) -> bool:
    """A participle's own auxiliary knows better than its category, unless it is the ambiguous "'s"."""
    if form not in ("pss", "pt") or reading.words[verb] in BE:
        return False
    helpers = [reading.words[head] for head, role in reading.above[verb].items() if role is HELPED]
    if not helpers or helpers[0] == "'s":
        return form == "pss"
    return helpers[0] in BE | GET or (form == "pss" and helpers[0] not in HAVE)
