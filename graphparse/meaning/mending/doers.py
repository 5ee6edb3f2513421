"""The understood subjects of participles, gerunds and infinitives, to which CCG gives no arc."""

from graphparse.meaning.clauses import Attachment, attachment, form, is_prevented, is_singled_out
from graphparse.meaning.english import AIMS, TITLES
from graphparse.meaning.links import COMPLEMENT, INTRODUCED, MODIFIER, NOUN_TAGS, OBJECT, SUBJECT, Links
from graphparse.text.lemmas import noun_lemma
from graphparse.text.lists import word_set

# With these verbs it is the subject who acts, though an object stands between.
_SUBJECT_CONTROL = word_set("promise vow swear pledge offer threaten guarantee spend waste take use strike")
# After these prepositions the gerund is the object's doing: accused him of stealing.
_OF_THE_OBJECT = word_set("of for from into against as with") | {"out of"}
_ON_THE_OBJECT = word_set("""
    accuse suspect convict charge blame thank praise criticise criticize condemn punish arrest fine sue jail
    sentence credit congratulate forgive prevent stop keep bar ban prohibit discourage deter block protect
    talk force trick warn quote cite describe see regard fire sack dismiss suspend expel acquit reward
    honour honor commend applaud scold reprimand rebuke censure penalise penalize prosecute indict imprison
    detain admire fault mock dissuade clear/of
""")
# The object of these is there to do what their purpose says: hired a firm to clean it.
_ENGAGING = word_set("dispatch deploy hire employ recruit enlist appoint elect nominate commission summon")
# The subject of these undergoes the infinitive, and does not do it: the manual is hard to follow.
_TOUGH = word_set("""
    hard easy difficult tough impossible simple fun pleasant nice good great safe dangerous expensive cheap
    awkward convenient comfortable painful interesting important necessary possible worth tricky harder easier
    best better available
""")
# These take a gerund that is anybody's doing.
_ANYBODY = word_set("recommend advise suggest propose mean involve include require entail allow justify")
# These name a state, which has no purpose.
_STATIVE = word_set("be have need want like require include contain seem remain lack deserve")
# Whoever does one of these to a noun is the one who acts under it: has the right to stay.
_SUPPORTING = word_set("""
    have take make get find seek lose win earn gain reserve retain show express announce lack launch begin
    continue renew abandon drop miss use feel
""")
_ENDEAVOURS = word_set("order attempt effort bid hope hopes process")  # in an attempt to stay
_STRUGGLES = word_set(
    "trouble problem problems difficulty time fun luck success point job"
)  # had trouble walking
# These participles serve as prepositions, or say what the whole clause does.
_DOERLESS = word_set("""
    according assuming barring concerning considering depending excluding following given including judging
    meaning pending permitting provided regarding resulting speaking
""")
# After a comma these draw a conclusion from the whole clause, unless a person does them.
_CONCLUDING = word_set("suggesting indicating implying demonstrating")
_IMPERSONAL = word_set("it there this that")
_PEOPLE = word_set("i you he she we they who")
_DOERS = word_set("person people man woman someone somebody anyone")


def find_doers(reading: Links) -> None:
    """From left to right, so that a verb may take its subject from one that has just got its own."""
    for verb in sorted(reading.verbs):
        if reading.forms[verb] == "finite" or form(reading, reading.group(verb)[-1]) == "finite":
            continue
        hung = attachment(reading, verb)
        if (
            hung.host is None
            or form(reading, hung.top) == "finite"
            or _is_set_apart(reading, hung, hung.host)
        ):
            continue
        subjects = reading.subjects(verb)
        if subjects and not _are_mistaken(reading, subjects, hung, hung.host):
            continue
        for member in reading.group(verb) if subjects else ():
            for word in reading.dependents(member, SUBJECT):
                reading.remove(member, word)
        for word in _understood(reading, verb, hung, hung.host):
            if word != verb and word not in reading.below[verb]:
                reading.guess(verb, word, SUBJECT)


def _is_set_apart(reading: Links, hung: Attachment, host: int) -> bool:
    """An order, or a title after a colon or a quotation mark, is nobody's doing."""
    if form(reading, hung.top) == "bare" and hung.role is not COMPLEMENT and not hung.linker:
        return True
    return ":" in reading.words[host : hung.top] or reading.word(hung.top - 1) == '"'


def _are_mistaken(reading: Links, subjects: list[int], hung: Attachment, host: int) -> bool:
    """A category hands its subject on whatever the words are, so "talks about buying" has the talks buy."""
    subject, role = subjects[0], reading.below[host].get(subjects[0])
    if host in subjects:
        return hung.linker not in ("", "who", "that", "which") or reading.words[host] in _STRUGGLES
    if host not in reading.verbs:
        return role is SUBJECT and (reading.words[host] in _TOUGH or reading.words[subject] == "it")
    lemma = reading.lemma(host)
    if role is OBJECT:
        return hung.role is COMPLEMENT and lemma in _SUBJECT_CONTROL and reading.forms[hung.top] == "to"
    if role is not SUBJECT:
        return False
    if _concludes(reading, hung, subject):
        return True
    if host in reading.passives and (_is_means(reading, hung) or _is_remark(reading, hung)):
        return True  # it was tested by heating it
    if hung.role is COMPLEMENT and not hung.linker:
        if lemma == "be":  # the aim is to win; but: the minister is to resign
            return reading.forms[hung.top] == "to" and _lemma(reading, subject) in AIMS
        if lemma == "take":
            return reading.words[subject] == "it"
        return lemma in _ANYBODY and reading.forms[hung.top] == "ing"
    return _is_on_object(reading, host, hung)


def _concludes(reading: Links, hung: Attachment, subject: int) -> bool:
    """It is not the mice that suggest anything in "the mice died, suggesting that it is toxic"."""
    is_set_off = not hung.linker and "," in reading.words[max(hung.top - 2, 0) : hung.top]
    return is_set_off and reading.words[hung.top] in _CONCLUDING and not _is_person(reading, subject)


def _is_means(reading: Links, hung: Attachment) -> bool:
    return hung.linker == "by" or (not hung.linker and reading.words[hung.top] == "using")


def _is_remark(reading: Links, hung: Attachment) -> bool:
    """What "as described" describes is the whole clause."""
    return hung.linker == "as" and reading.forms[hung.top] == "participle"


def _is_on_object(reading: Links, host: int, hung: Attachment) -> bool:
    if OBJECT not in reading.below[host].values():
        return False
    if hung.linker:
        lemma = reading.lemma(host)
        return hung.linker in _OF_THE_OBJECT and not _ON_THE_OBJECT.isdisjoint(
            (lemma, f"{lemma}/{hung.linker}")
        )
    if is_prevented(reading, hung, host):
        return True
    return reading.forms[hung.top] == "to" and hung.top > host and reading.lemma(host) in _ENGAGING


def _understood(reading: Links, verb: int, hung: Attachment, host: int) -> list[int]:
    if reading.words[verb] in _DOERLESS and reading.forms[hung.top] != "to":
        return []
    if host in reading.verbs:
        return _under_verb(reading, hung, host)
    if reading.tags[host].startswith(("JJ", "RB")) and SUBJECT in reading.below[host].values():
        return [] if reading.words[host] in _TOUGH else _personal(reading, reading.dependents(host, SUBJECT))
    return _under_noun(reading, hung, host)


def _under_verb(reading: Links, hung: Attachment, host: int) -> list[int]:
    lemma, is_infinitive = reading.lemma(host), reading.forms[hung.top] == "to"
    if hung.role is SUBJECT or hung.linker in ("how", "what", "whether") or _is_remark(reading, hung):
        return []
    if _is_on_object(reading, host, hung):
        return reading.dependents(host, OBJECT)
    if hung.role is COMPLEMENT and not hung.linker and lemma not in _SUBJECT_CONTROL:
        return []  # a slot of the category says who it is, if anyone does
    if host in reading.passives and (is_infinitive or _is_means(reading, hung)):
        return reading.subjects(host) if is_infinitive and lemma in _ENGAGING else _agents(reading, host)
    if is_infinitive and lemma in _STATIVE:
        return [word for word in reading.subjects(host) if _is_person(reading, word) and lemma != "be"]
    return [
        word for word in _personal(reading, reading.subjects(host)) if not _concludes(reading, hung, word)
    ]


def _under_noun(reading: Links, hung: Attachment, noun: int) -> list[int]:
    """The noun if it names someone, else its owner, else the subject of a verb such as "have" above it."""
    describes = reading.forms[hung.top] != "to" or _names_doer(reading, noun)
    if describes and not hung.linker and reading.words[noun] not in _STRUGGLES:
        return [noun] if reading.tags[noun].startswith(NOUN_TAGS) else []
    if owners := reading.possessors(noun):
        return owners
    above = attachment(reading, noun)
    if above.host is None or above.host not in reading.verbs:
        return []
    is_supported = above.role is OBJECT and reading.lemma(above.host) in _SUPPORTING
    if is_supported or (reading.words[noun] in _ENDEAVOURS and above.linker.startswith("in")):
        return _personal(reading, reading.subjects(above.host))
    return []


def _names_doer(reading: Links, noun: int) -> bool:
    """As in "the first woman to climb it"."""
    return reading.words[noun] in _DOERS or (
        is_singled_out(reading, noun) and _lemma(reading, noun) not in AIMS
    )


def _lemma(reading: Links, noun: int) -> str:
    return noun_lemma(reading.words[noun], reading.tags[noun])


def _is_person(reading: Links, word: int) -> bool:
    return (
        reading.words[word] in _PEOPLE
        or reading.words[word] in TITLES
        or reading.tags[word].startswith("NNP")
    )


def _agents(reading: Links, verb: int) -> list[int]:
    by = [
        word for word, role in reading.below[verb].items() if reading.words[word] == "by" and role is MODIFIER
    ]
    return [word for each in by for word in reading.dependents(each, INTRODUCED) if word not in reading.verbs]


def _personal(reading: Links, subjects: list[int]) -> list[int]:
    return [word for word in subjects if reading.words[word] not in _IMPERSONAL]
