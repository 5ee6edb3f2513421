"""The closed classes of English words that the rules name, in lower case."""


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


BE = words("be am is are was were been being 'm 're 's s m r re ai art")
HAVE = words("have has had having 've 'd ve of")
DO = words("do does did")
MODALS = words("can ca could may might must shall sha should will wo would 'll 'd ought")
AUXILIARIES = BE | HAVE | DO | MODALS

WH_PRONOUNS = words("what who whom whoever whatever")
WH_ADVERBS = words("when where why how whenever wherever whereby wherein")
POSSESSIVES = words("my your his her its our their")
PERSONAL_PRONOUNS = words("i me you he him she her it we us they them mine yours hers ours theirs")
DETERMINERS = words("this that these those all some any each both either neither another")
QUANTITIES = words("many much")

MONTHS = words(
    """january february march april may june july august september october november december
    jan feb mar apr jun jul aug sep sept oct nov dec
    jan. feb. mar. apr. jun. jul. aug. sep. sept. oct. nov. dec."""
)
TIMES = words(
    """second minute hour day week weekend month year decade century while moment morning afternoon evening
    night monday tuesday wednesday thursday friday saturday sunday"""
)
# A relative clause on one of these needs no gap: "the day we met".
ADVERBIAL_NOUNS = words(
    """time times day days year years night week month morning moment minute second way ways reason
    reasons place places anywhere everywhere somewhere"""
)

# After a copula these modify it, where other adverbs modify the adjective that follows.
CLAUSE_ADVERBS = words(
    """not n't nt never also still always now often already just usually probably actually certainly
    definitely sometimes therefore thus however then currently generally apparently indeed all both
    again once simply clearly obviously perhaps maybe ever no longer typically normally only even"""
)
# After an auxiliary these modify the main verb, where other adverbs modify the auxiliary.
DEGREE_ADVERBS = words(
    """well very so widely heavily closely highly badly severely fully seriously poorly strongly significantly
    slightly deeply greatly carefully properly"""
)
# An auxiliary that one of these brings before its subject asks no question: "nor did he".
INVERTERS = words("so nor neither never only not rarely seldom hardly little nowhere")
TOUGH_ADJECTIVES = words(
    "easy easier easiest hard harder hardest difficult tough impossible fun simple pleasant"
)
# Verbs whose clause can interrupt what they report: "Prices, she said, will fall".
REPORTING_VERBS = words(
    """say says said think thinks thought believe believes believed guess suppose know mean hope hoped
    add adds added write writes wrote ask asks asked tell tells told explain explains explained note
    notes noted argue argues argued seem seems seemed reply replied continue continued claim claims
    claimed report reports reported insist insists insisted admit see cried suspect feel bet"""
)
