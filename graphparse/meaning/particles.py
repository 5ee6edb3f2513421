"""The particles of phrasal verbs. CCG gives them the category of any adverb, so the words must decide."""

from graphparse.meaning.links import INTRODUCED, PARTICLE, Links
from graphparse.meaning.prepositions import long_preposition
from graphparse.text.lists import word_set

# After most verbs these are particles, whatever their tag. The other adverbs of direction need the tag RP.
_USUAL = word_set("up out off down")
# With these verbs an adverb of direction keeps its own meaning, unless the pair is listed.
_MOTION = word_set("""
    be climb come crawl creep drive fall float flow fly get go have head hurry jump lead leap march move ride
    run rush sail scroll stay stroll swim travel venture walk wander
""")
_LISTED = {
    particle: word_set(verbs)
    for particle, verbs in {
        "about": "bring come",
        "across": "come",
        "along": "get",
        "apart": "fall tell",
        "around": "fool hang mess stick switch",
        "aside": "brush put set",
        "away": "clear give pass put stow throw",
        "back": "buy call cut fight hold kick pay roll scale set turn",
        "by": "drop get stand stop",
        "down": "",
        "forth": "bring put set",
        "forward": "put",
        "in": "cash check chip dial fill give hand hook kick lock log phase plug sign tune turn weigh",
        "off": "get go",
        "on": "carry catch go hang hold log move pass put sign switch take try turn",
        "out": "come move run",
        "over": "flip get hand pull run take think turn",
        "through": "come fall follow get pull",
        "together": "piece",
        "up": "come get",
    }.items()
}


def particle(reading: Links, verb: int) -> int | None:
    """It hangs on the verb, or stands right after it and hangs on nothing else."""
    words, below = reading.words, reading.below[verb]
    if reading.marks_particles:
        return min(reading.dependents(verb, PARTICLE), default=None)
    for word, role in below.items():
        if role is PARTICLE or (words[word] in _LISTED and word > verb and _fits(reading, verb, word)):
            return word
    word = verb + 1
    if reading.word(word) in _LISTED and word not in below:
        is_free = reading.tags[word] == "RP" or not reading.is_linked(word)
        return word if is_free and _fits(reading, verb, word) else None
    return None


def _fits(reading: Links, verb: int, word: int) -> bool:
    if INTRODUCED in reading.below[word].values() or len(long_preposition(reading, word)) > 1:
        return False
    lemma, spelt = reading.lemma(verb), reading.words[word]
    if lemma in _LISTED[spelt]:
        return True
    return lemma not in _MOTION and (spelt in _USUAL or reading.tags[word] == "RP")
