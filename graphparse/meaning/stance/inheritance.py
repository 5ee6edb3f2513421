"""One pass from the top of a sentence down, in which each clause learns from its governor how it stands."""

from collections.abc import Container

from graphparse.meaning.clauses import Attachment, attachment, form
from graphparse.meaning.conjuncts import are_alternatives
from graphparse.meaning.english import PASSING_OVER, SAYING
from graphparse.meaning.links import COMPLEMENT, MODIFIER
from graphparse.meaning.phrases import Phrases
from graphparse.meaning.predicate import Predicate
from graphparse.meaning.stance import moods
from graphparse.meaning.stance.citing import cited_speaker
from graphparse.meaning.stance.governors import Governors
from graphparse.meaning.stance.signatures import HEDGES, IDLE_MODALS, OPEN, REPORTS, VERBS, WH_WORDS
from graphparse.meaning.stance.standing import NOT_SO, PLAIN, SO, UNKNOWN, Standing

_TRUTHS = {"+": SO, "s": SO, "-": NOT_SO, "n": NOT_SO, "?": UNKNOWN, "w": UNKNOWN}
_ASIDES = frozenset({"who", "whom", "whose", "which", "where", "when"})
_DOUBTING = ("could", "might")
_HEDGING = frozenset(HEDGES)


class Standings:
    """The standing of each word of a sentence that is asked for, found from that of its host.

    Attributes:
        root: What the sentence's main clauses inherit.
        quoted: The words between quotation marks.
        quoted_speaker: Who says them, where no verb in the graph does.
        adrift: The words that were parsed without the start of their sentence.
    """

    def __init__(self, phrases: Phrases, verbs: dict[int, Predicate]):
        self.root = PLAIN
        self.quoted: Container[int] = ()
        self.quoted_speaker: str | None = None
        self.adrift: Container[int] = ()
        self._phrases = phrases
        self._reading = reading = phrases.reading
        self._verbs = verbs
        self._governors = Governors(reading, verbs)
        self._known: dict[int, Standing] = {}
        self._has_mark = "?" in "".join(reading.words)
        self._has_hedge = not _HEDGING.isdisjoint(reading.vocabulary)
        self._alternatives = moods.alternatives(reading) if "or" in reading.vocabulary else ()
        self._may_suppose = bool(reading.inverted) or not moods.CONDITION_WORDS.isdisjoint(reading.vocabulary)
        self._consequents = moods.consequents(reading) if self._may_suppose else ()

    def of(self, word: int) -> Standing:
        """For a verb, this is the standing of its event, so "did not go" is `NOT_SO`."""
        known = self._known
        path: dict[int, Attachment] = {}
        host: int | None = word
        while host is not None and host not in known and host not in path:
            path[host] = hung = attachment(self._reading, host)
            host = hung.host
        for each, hung in reversed(path.items()):
            if hung.host in known:
                inherited = self._inherited(each, hung, hung.host)
            else:
                inherited = self._main(each, hung)
            known[each] = self._own(each, hung, inherited) if each in self._verbs else inherited
        return known[word]

    def of_event_noun(self, noun: int) -> Standing:
        """A noun is governed as a gerund would be: "prevented the sale" denies it."""
        found, hung = self.of(noun), attachment(self._reading, noun)
        if hung.host is not None:
            above = self.of(hung.host)
            if "no" in map(self._reading.word, self._reading.below[noun]) and above.truth != UNKNOWN:
                found = above._replace(truth=NOT_SO)
            elif signature := self._governors.of_event_noun(hung, hung.host):
                found = self._apply(signature, hung.host, None)
        found = Standing(found.truth, found.is_hearsay, found.speaker)
        return self._in_quotation(noun, self._hedged(noun, found))

    def of_lost_complement(self, verb: int) -> Standing:
        """That of the clauses after "Acme denies that:", which are other sentences."""
        signature = self._governors.look_up(VERBS, verb, "finite", None) or REPORTS
        return self._apply(signature, verb, self._governors.lemma(verb))

    def _main(self, word: int, hung: Attachment) -> Standing:
        """A clause that hangs on nothing is a statement, unless it is an order or a stray condition."""
        reading = self._reading
        if word not in self._verbs:
            return self.root
        is_order = form(reading, hung.top) in ("bare", "to") or reading.tags[hung.top] == "VB"
        is_supposed = bool(hung.linker) and self._governors.of_adverbial(word, hung)[SO] == "?"
        if reading.words[max(hung.top - 2, 0) : hung.top] in PASSING_OVER:
            return self.root
        if is_order or is_supposed or word in self.adrift or moods.opens_by_supposing(reading):
            return self.root.opened()
        return self.root

    def _inherited(self, word: int, hung: Attachment, host: int) -> Standing:
        above = self._known[host]
        if word not in self._verbs:
            if hung.role is not COMPLEMENT:  # a noun lies where its clause does, but is not denied with it
                return above.opened() if above.truth == NOT_SO else above
            if not hung.linker and self._governors.lemma(host) == "be":
                return above
        elif (
            hung.linker in _ASIDES and host not in self._verbs and "," in self._reading.words[host : hung.top]
        ):
            return self.root  # a relative clause between commas is the writer's own
        signature, under = self._governors.signature(word, hung, host)
        if above.condition and under is None and host not in self._verbs and self._is_indefinite(host):
            signature = OPEN  # if it turns into a form passed among people
        elif above.condition and under and hung.linker not in WH_WORDS and self._tense(word) != "past":
            signature = signature.replace("+", "?")  # if you notice that it leaks
        return self._apply(signature, host, under)

    def _is_indefinite(self, noun: int) -> bool:
        return self._reading.words[self._reading.leftmost(noun)] in ("a", "an")

    def _apply(self, signature: str, host: int, under: str | None) -> Standing:
        """A complement is also asked or supposed if its host is."""
        above = self.of(host)
        letter = signature[above.truth]
        if letter == "p":
            letter = "+" if self._tense(host) == "past" else "?"
        elif letter == "?" and signature == REPORTS and self._is_writers_own(host, above):
            letter = "+"
        is_said = letter in "snw"
        speaker = self._sayer(host) if is_said else above.speaker
        asked, supposed = (above.question, above.condition) if under else (False, False)
        return Standing(_TRUTHS[letter], is_said or above.is_hearsay, speaker, under, asked, supposed)

    def _own(self, word: int, hung: Attachment, found: Standing) -> Standing:
        """What a verb's own clause adds to the standing that it inherits."""
        reading, verb = self._reading, self._verbs[word]
        if hung.linker or self._may_suppose or self._has_mark:
            if moods.is_question(reading, word, hung, has_mark=self._has_mark):
                found = found._replace(truth=UNKNOWN, question=True)
            if moods.is_condition(reading, hung):
                found = found._replace(truth=UNKNOWN, condition=True)
        if self._is_unsettled(verb):
            found = found.opened()
        elif found.truth == SO and reading.words[max(hung.top - 2, 0) : hung.top] in PASSING_OVER:
            found = found._replace(truth=NOT_SO)  # the parser took "rather than" for a conjunction
        elif verb.negated:
            found = found.opposite()
        if self._has_hedge:
            for member in reading.group(word):
                found = self._hedged(member, found)
        if verb.prepositions and (speaker := cited_speaker(self._phrases, verb)):
            found = found._replace(is_hearsay=True, speaker=speaker)
        return self._in_quotation(word, found) if self.quoted else found

    def _is_unsettled(self, verb: Predicate) -> bool:
        """Whether it is a possibility, a consequence, an alternative or still to come."""
        if verb.modal:
            is_inability = verb.negated and verb.modal in ("can", "could")
            if not is_inability and verb.lemma not in IDLE_MODALS.get(verb.modal, ()):
                return True
        if verb.tense == "future" or verb.position in self._consequents:
            return True
        if "time" in self._reading.vocabulary and moods.is_overdue(self._reading, verb.position):
            return True
        may_choose = "or" in self._reading.vocabulary and not verb.negated
        if may_choose and (verb.position in self._alternatives or are_alternatives(self._reading, verb)):
            return True
        return verb.tense != "past" and any(
            each.phrase.lower().startswith(("tomorrow", "next ")) for each in verb.modifiers
        )

    def _in_quotation(self, word: int, found: Standing) -> Standing:
        if word in self.quoted and not found.speaker:
            return found._replace(is_hearsay=True, speaker=self.quoted_speaker)
        return found

    def _hedged(self, word: int, found: Standing) -> Standing:
        for other, role in self._reading.below[word].items():
            letter = HEDGES.get(self._reading.words[other]) if role is MODIFIER else None
            if letter == "s":
                found = found._replace(is_hearsay=True)
            elif letter == "?" or (letter == "-" and found.truth != SO):
                found = found.opened()
            elif letter == "-" and (word not in self._verbs or other == word - 1):
                found = found.opposite()
        return found

    def _is_writers_own(self, host: int, above: Standing) -> bool:
        """In "I must say that it works", the writer does say it."""
        verb = self._verbs.get(host)
        if verb is None or verb.lemma not in SAYING or verb.negated or above.question or above.condition:
            return False
        tells_others = any(each.word.lower() != "you" for each in verb.objects)
        if verb.modal in _DOUBTING or (verb.tense == "future" and tells_others):
            return False
        return any(self._reading.words[each.position] in ("i", "we") for each in verb.subjects)

    def _tense(self, word: int) -> str | None:
        """That of the nearest clause at or above the word that has one."""
        path = [word]
        for current in path:
            if current in self._verbs and self._verbs[current].tense:
                return self._verbs[current].tense
            host = attachment(self._reading, current).host
            if host is not None and host not in path:
                path.append(host)
        return None

    def _sayer(self, host: int) -> str | None:
        """A verb's subject, or the "Acme" of "Acme's claim"."""
        sayers = self._verbs[host].subjects if host in self._verbs else self._phrases.possessors(host)
        return self._phrases.joined(sayers) if sayers else None
