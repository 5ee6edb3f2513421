"""What a sentence owes to its neighbours: whose quotation it is in, and the lead-in of its list."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeGuard

from graphparse.documents.document import SOURCE_SPANS
from graphparse.graph import Graph
from graphparse.io.reading import Entry
from graphparse.meaning.lead_ins import LeadIn, lead_in
from graphparse.meaning.sentence import Sentence
from graphparse.meaning.stance.standing import PLAIN
from graphparse.text.quotations import MAX_SENTENCES, quoted
from graphparse.text.sentences import is_cut_short

Parsed = tuple[Graph, Entry]

_PIECE = PLAIN.opened()  # it has lost the start of its sentence, which may have denied it
_MARKED = re.compile(r"[^\w\"“‘']|\w{1,3}[.)]|[a-z]")  # by a bullet, a number or a small letter


class Placed(NamedTuple):
    """A sentence with its stances. A word lies in the document at its span plus `shift`."""

    sentence: Sentence
    entry: Entry
    spans: Sequence[Sequence[int]]
    shift: int


def in_context(sentences: Iterable[Parsed]) -> Iterator[Placed]:
    """Read each sentence in the light of its document. Only an open quotation makes one wait for the next."""
    last: Parsed | None = None
    speaker: str | None = None
    lead: _List | None = None
    is_piece = False
    for group in _quotations(sentences):
        if last is None or not _follows(last, group[0]):
            last, speaker, lead, is_piece = None, None, None, False
        read = [Sentence(graph, in_quotation=number > 0) for number, (graph, _) in enumerate(group)]
        own = next(filter(None, map(Sentence.attribution, read)), None)
        speaker = own or (speaker if last and _speaks_on(last[0], read[0]) else None)
        for sentence, (graph, entry) in zip(read, group, strict=True):
            placed = _placed(sentence, entry)
            if lead and last and (is_piece or lead.goes_on(sentence, last[0])):
                placed = lead.settle(placed, speaker, is_piece=is_piece)
            else:
                lead = None
                sentence.settle(speaker, _PIECE if is_piece else PLAIN)
            is_piece = is_cut_short(graph, after_cut=is_piece)
            if found := lead_in(sentence, goes_on=is_piece):
                lead = _List(found, placed)
            last = graph, entry
            yield placed


class _List(NamedTuple):
    """A lead-in, and the sentence that has it."""

    lead_in: LeadIn
    placed: Placed

    def goes_on(self, sentence: Sentence, previous: Graph) -> bool:
        if _MARKED.match(sentence.phrases.text) or self.lead_in.opens(sentence):
            return True
        return not self.lead_in.lacks_verb and (previous.text or "").endswith((":", ";", ",", " or", " and"))

    def settle(self, item: Placed, speaker: str | None, *, is_piece: bool) -> Placed:
        """The lead-in's subjects are numbered as further words of the item, so that they have offsets."""
        spans, shift = self.placed.spans, self.placed.shift - item.shift
        subjects = self.lead_in.subjects
        borrowed = [(spans[each.start][0] + shift, spans[each.end - 1][1] + shift) for each in subjects]
        item.sentence.settle(speaker, _PIECE if is_piece else self.lead_in.standing)
        self.lead_in.complete(item.sentence)
        return item._replace(spans=[*item.spans, *borrowed])


def _quotations(sentences: Iterable[Parsed]) -> Iterator[list[Parsed]]:
    """Each sentence alone, but for those that one quotation runs through."""
    held: list[Parsed] = []
    try:
        for each in sentences:
            if held and not _follows(held[-1], each):
                yield held
                held = []
            held.append(each)
            if not quoted(each[0].text or "", continues=len(held) > 1).runs_on:
                whole, held = held, []
                yield whole
            elif len(held) > MAX_SENTENCES:
                stray, held = held, []
                yield from ([one] for one in stray)
    except Exception:  # the sentences before a bad one are still answered
        if held:
            yield held
        raise
    if held:
        yield held


def _speaks_on(previous: Graph, sentence: Sentence) -> bool:
    """A quotation that opens a sentence is the last speaker's, unless it is a new turn in a dialogue."""
    if 1 not in sentence.quoted:
        return False
    gap = (sentence.graph.offset or 0) - (previous.offset or 0) - len(previous.text or "")
    return gap < 2 or not ("?" in previous.words or {"?", "you"} & sentence.reading.vocabulary)


def _follows(earlier: Parsed, later: Parsed) -> bool:
    """Two records may share an id, so the later sentence must also start later."""
    (first, one), (second, other) = earlier, later
    is_same = one.document == other.document and one.source == other.source
    return is_same and (second.offset or 0) > (first.offset or 0)


def _placed(sentence: Sentence, entry: Entry) -> Placed:
    graph = sentence.graph
    in_markup = graph.extra.get(SOURCE_SPANS)
    if in_markup and _are_spans(in_markup, len(graph.words)):
        return Placed(sentence, entry, in_markup, 0)
    return Placed(sentence, entry, sentence.phrases.spans, graph.offset or 0)


def _are_spans(value: Any, count: int) -> TypeGuard[list[list[int]]]:
    """JSON lets any value in under that key."""
    return (
        isinstance(value, list)
        and len(value) == count
        and all(isinstance(span, list) and list(map(type, span)) == [int, int] for span in value)
    )
