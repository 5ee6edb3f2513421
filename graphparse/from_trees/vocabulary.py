"""The closed classes of English words that the rules name, in lower case."""

from graphparse.text.lists import word_set

BE = word_set("be am is are was were been being 'm 're 's s m r re ai art")
HAVE = word_set("have has had having 've 'd ve of")
DO = word_set("do does did")
MODALS = word_set("can ca could may might must shall sha should will wo would 'll 'd ought")
AUXILIARIES = BE | HAVE | DO | MODALS

WH_PRONOUNS = word_set("what who whom whoever whatever")
WH_ADVERBS = word_set("when where why how whenever wherever whereby wherein")
POSSESSIVES = word_set("my your his her its our their")
PERSONAL_PRONOUNS = word_set("i me you he him she her it we us they them mine yours hers ours theirs")
DETERMINERS = word_set("this that these those all some any each both either neither another")
QUANTITIES = word_set("many much")

MONTHS = word_set(
    """january february march april may june july august september october november december
    jan feb mar apr jun jul aug sep sept oct nov dec
    jan. feb. mar. apr. jun. jul. aug. sep. sept. oct. nov. dec."""
)
TIMES = word_set(
    """second minute hour day week weekend month year decade century while moment morning afternoon evening
    night monday tuesday wednesday thursday friday saturday sunday"""
)
# A relative clause on one of these needs no gap: "the day we met".
ADVERBIAL_NOUNS = word_set(
    """time times day days year years night week month morning moment minute second way ways reason
    reasons place places anywhere everywhere somewhere"""
)

# After a copula these modify it, where other adverbs modify the adjective that follows.
CLAUSE_ADVERBS = word_set(
    """not n't nt never also still always now often already just usually probably actually certainly
    definitely sometimes therefore thus however then currently generally apparently indeed all both
    again once simply clearly obviously perhaps maybe ever no longer typically normally only even"""
)
# After an auxiliary these modify the main verb, where other adverbs modify the auxiliary.
DEGREE_ADVERBS = word_set(
    """well very so widely heavily closely highly badly severely fully seriously poorly strongly significantly
    slightly deeply greatly carefully properly"""
)
# An auxiliary that one of these brings before its subject asks no question: "nor did he".
INVERTERS = word_set("so nor neither never only not rarely seldom hardly little nowhere")
TOUGH_ADJECTIVES = word_set(
    "easy easier easiest hard harder hardest difficult tough tougher impossible fun simple simpler pleasant"
)
# These are like "hard" in "hard to follow" only if the verb wants an object: "safe to eat", "safe to sleep".
JUDGING_ADJECTIVES = word_set(
    """unpleasant nice good great wonderful interesting expensive cheap cheaper costly dangerous safe safer
    tricky convenient awkward painful enjoyable comfortable"""
)
# Verbs whose clause can interrupt what they report: "Prices, she said, will fall".
REPORTING_VERBS = word_set(
    """say think believe guess suppose know mean hope add write ask tell explain note argue seem reply
    continue claim report insist admit see cry suspect feel bet warn assure remind inform"""
)
DITRANSITIVES = word_set(
    "give send show tell offer hand pay teach owe lend bring ask charge cost call name sell buy award grant"
)
# What follows one of these says how far it went: "rose 8%".
VERBS_OF_CHANGE = word_set(
    """rise fall drop climb jump increase decrease decline grow shrink gain lose slip slide surge soar plunge
    tumble advance ease weigh measure"""
)
PARTICLES = word_set(
    """about across along apart around aside away back by down forth forward in off on out over through
    together up"""
)
# An infinitive after one of these is its complement, and has no gap for it: "the right to live here".
NOUNS_WITH_INFINITIVES = word_set(
    """ability inability capacity capability potential power authority authorization right freedom permission
    license licence chance opportunity option choice attempt effort bid push campaign struggle failure refusal
    decision determination commitment agreement promise pledge vow threat offer proposal plan intention intent
    aim goal desire wish urge need willingness unwillingness reluctance readiness tendency propensity
    obligation duty responsibility requirement order request demand call invitation instruction pressure
    incentive motivation temptation courage motion way reason time place"""
)
RANKS = word_set("first second third last next only latest")
# As in C&C's output, these are whole noun phrases, tagged as determiners.
QUANTIFIED_PRONOUNS = frozenset(
    first + last for first in ("every", "some", "any", "no") for last in ("one", "body", "thing")
)
