"""The English function words that roles, polarity and modality depend on, as `Links.words` spells them."""

import re

from graphparse.text.lists import word_set, word_table

BE = word_set("be am is are was were been being 'm 're 's ai")
HAVE = word_set("have has had having 've 'd")
GET = word_set("get gets got gotten getting")
DO = word_set("do does did")
MODALS = word_table("""
    can,ca:can could:could may:may might:might must:must ought:ought shall,sha:shall should:should
    will,wo,'ll:will would,'d:would
""")
INFINITIVAL = word_set("to na ta")
AUXILIARIES = BE | HAVE | GET | DO | MODALS.keys() | INFINITIVAL

COORDINATORS = word_set("and or but nor not & plus / + yet then as than instead versus vs. vs")
PASSING_OVER = (["rather", "than"], ["instead", "of"])
SETTING_OFF = word_set("( [ : - -- ...")
QUOTES = frozenset({'"', "'"})
RELATIVE_PRONOUNS = word_set("who whom which that")
COMPLEMENTISERS = word_set("that whether if how why when where what who which")
CONDITIONALS = word_set("if unless whether provided providing assuming supposing") | {
    "as long as",
    "even if",
    "in case",
    "only if",
    "provided that",
    "so long as",
}

# Prepositions and subordinators of several words.
LONG_PREPOSITIONS = frozenset(
    tuple(phrase.split("_"))
    for phrase in word_set("""
        according_to ahead_of along_with apart_from as_a_result_of as_for as_if as_long_as as_of
        as_opposed_to as_per as_soon_as as_though as_to aside_from away_from because_of by_means_of close_to
        contrary_to depending_on due_to even_if even_though except_for in_accordance_with in_addition_to
        in_case in_case_of in_favor_of in_favour_of in_front_of in_order_to in_place_of in_spite_of
        in_terms_of inside_of instead_of irrespective_of next_to off_of on_behalf_of on_top_of only_if
        other_than out_of outside_of owing_to prior_to provided_that pursuant_to rather_than regardless_of
        so_long_as so_that subsequent_to such_as thanks_to together_with with_regard_to with_respect_to
    """)
)

# Lemmas of the verbs that report a quotation, and of those whose second noun describes their object.
SAYING = word_set("""
    acknowledge add admit agree announce answer argue ask assert believe claim comment complain conclude
    continue cry declare demand exclaim explain inquire insist murmur mutter note observe predict protest
    recall remark repeat reply report respond say scream shout sigh state suggest tell think urge warn
    whisper wonder write yell advise affirm allege assure boast caution concede confess contend disclose
    emphasise emphasize indicate inform joke maintain mention promise reiterate stress swear testify tweet
    vow
""")
NAMING = word_set("""
    appoint call christen consider crown declare deem designate dub elect entitle label make mark name
    nickname proclaim pronounce rename term title
""")

DAYS = word_set("yesterday today tomorrow tonight")
TIMES = DAYS | word_set("""
    monday tuesday wednesday thursday friday saturday sunday january february march april may june july
    august september october november december jan. feb. mar. apr. aug. sep. sept. oct. nov. dec. spring
    summer autumn fall winter christmas easter morning noon midday afternoon evening night nightfall
    midnight dawn daybreak sunrise dusk sunset lunchtime o'clock a.m. p.m. am pm now then time date deadline
    end beginning start middle mid-year year-end minute minutes hour hours day days week weeks weekend month
    months year years decade decades century age
""")
DATE = re.compile(
    r"(?:mid-)?(?:1[0-9]|20)\d\d(?:s|[-/]\d+)?|\d\d?(?::\d\d|st|nd|rd|th|[ap]m)\w*|\d+/\d+[/\d]*"
)
# What a person may be called before their name.
TITLES = word_set("""
    activist actor actress adviser analyst architect artist author boss candidate captain ceo chair chairman
    chairwoman chief co-founder coach commander composer critic director editor executive founder head
    historian host journalist lawyer leader manager mayor minister musician novelist officer owner poet
    politician president producer professor publisher scientist secretary senator singer songwriter
    spokesman spokeswoman star writer
""")
# These do not do the infinitive that says what they are: "the aim is to win", "the only way to win".
AIMS = word_set("""
    aim goal purpose point plan idea way thing step task job role mission priority objective intention
    option alternative solution answer approach strategy rule trick key effort choice advice challenge time
    place reason chance attempt opportunity all what this it one thought preference procedure policy
    practice bet cure remedy fix hope wish dream ambition instinct temptation effect result function duty
    responsibility focus intent suggestion recommendation proposal method secret
""")
# A relative clause on one of these needs no gap: "the day we met".
ADVERBIAL_NOUNS = word_set("day days minute moment month night place reason time times way ways week year")
# An infinitive right after one of these is its own: "a chance to talk".
INFINITIVE_NOUNS = word_set("""
    ability agreement anything attempt attempts authority bid capacity chance commitment courage decision
    desire duty effort efforts failure freedom inability incentive intention need nothing obligation
    occasion offer opportunities opportunity option permission place places plan plans power pressure
    promise proposal reason reasons refusal request responsibility right something strategy tendency thing
    things time urge way ways willingness
""")
# The object of these is the words themselves, and not what they are about.
UTTERING = word_set("add answer ask cry exclaim murmur mutter reply retort say shout whisper yell")
# After "by", these give a means or a measure.
MANNERS = word_set("""
    accident chance default design e-mail email far force half hand mail mistake phone % percent
    air boat bus car helicopter plane rail road sea ship train truck
""")
