"""The modal and the tense of a verb, from its auxiliaries."""

from itertools import pairwise

from graphparse.meaning.english import HAVE, MODALS
from graphparse.meaning.links import Links

_OF_MODAL = {"will": "future", "shall": "future"}
_PAST_TAGS = ("VBD", "VBN")
_PRESENT_TAGS = ("VBZ", "VBP", "VB")


def modal(reading: Links, group: list[int]) -> str | None:
    """`group` is a verb and then its auxiliaries, as `Links.group` gives them."""
    for helped, auxiliary in pairwise(group):
        word = reading.words[auxiliary]
        if word in MODALS and not (word == "'d" and _is_perfect(reading, auxiliary, helped)):
            return MODALS[word]
    return None


def _is_perfect(reading: Links, auxiliary: int, helped: int) -> bool:
    return reading.tags[helped] in _PAST_TAGS and reading.tags[auxiliary] != "MD"


def tense(reading: Links, group: list[int], modal: str | None) -> str | None:
    """A perfect counts as past. A non-finite verb has none, nor has one under a modal such as "may"."""
    if modal:
        return _OF_MODAL.get(modal)
    top = group[-1]
    if reading.forms.get(top) != "finite":
        return None
    if _is_going_to(reading, group[0]) and reading.tags[top] != "VBD":
        return "future"
    if reading.tags[top] in _PAST_TAGS or (len(group) > 1 and reading.words[top] in HAVE):
        return "past"
    if len(group) > 1 and reading.words[top] == "'s" and reading.is_perfect(group[-2]):
        return "past"
    return "present" if reading.tags[top] in _PRESENT_TAGS else None


def _is_going_to(reading: Links, verb: int) -> bool:
    return reading.words[verb] in ("going", "gon") and reading.forms.get(verb + 1) == "to"
