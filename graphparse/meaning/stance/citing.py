"""Speakers whom a prepositional phrase names, with no verb of saying."""

from graphparse.meaning.phrases import Phrases
from graphparse.meaning.predicate import Predicate
from graphparse.text.lists import word_set

_VIEWS = word_set("view opinion telling estimation judgement judgment")
_SOURCES = word_set("complaint report lawsuit suit indictment filing statement police witnesses officials")


def cited_speaker(phrases: Phrases, verb: Predicate) -> str | None:
    """As in "according to Ann", "per the complaint" and "in Ann's view". "My view" is the writer's."""
    reading, prepositions = phrases.reading, verb.prepositions
    sources = prepositions.get("according to") or [
        each for each in prepositions.get("per", ()) if reading.words[each.position] in _SOURCES
    ]
    for view in prepositions.get("in", ()):
        is_set_off = reading.word(view.start - 2) in ("", ",")  # but: she lost faith in his judgement
        if not sources and is_set_off and reading.words[view.position] in _VIEWS:
            owners = phrases.possessors(view.position)
            sources = [each for each in owners if reading.words[each.position] not in ("my", "our")]
    return phrases.joined(sources) if sources else None
