"""What each governing word makes of the clause under it, after Nairn, Condoravdi and Karttunen (2006).

A signature has three letters, for a governor that is affirmed, denied, and left open:

    +  the clause is so                 s  the governor's subject says that it is so
    -  it is not so                     n  the subject says that it is not
    ?  it is left open                  w  it is in the subject's words, who leaves it open
    p  it is so if the governor is in the past, and else open

An entry is a lemma. `stop/from` holds only for the clause after that preposition, and `forget/to` only for
a clause of that form: finite, to, ing, participle or bare. `_` stands for a space.
"""

from graphparse.text.lists import word_set

OPEN = "???"
FOLLOWS = "+??"
PRESUPPOSED = "+++"
PREVENTS = "-??"
IF_PAST = "p??"
REPORTS = "s??"


def _table(entries: dict[str, str]) -> dict[str, str]:
    return {
        word.replace("_", " "): signature for signature, words in entries.items() for word in words.split()
    }


# A verb with no entry reports a finite clause, and leaves any other open.
VERBS = _table(
    {
        "+-?": """
            manage bother dare happen/to remember/to succeed/in end_up wind_up turn_out prove/to begin start
            commence proceed go_on use/to get/participle have/participle get/ing serve/to
        """,
        "++?": "keep keep_on finish remain/ing",
        "+?+": "continue carry_on resume persist",
        "-+?": "fail neglect forget/to omit avoid refrain/from resist escape/ing hesitate/to",
        PREVENTS: """
            refuse decline prevent stop/from keep/from block/from bar/from deter/from discourage/from spare
            save/from pretend cease/to come/close_to talk/out_of back/out_of opt/out_of
        """,
        FOLLOWS: """
            force compel oblige cause make lead persuade convince induce prompt get help assist see hear
            watch feel/ing feel/bare find catch leave/ing leave/participle spend have/ing have/bare go/ing
            come/ing sit/ing stand/ing show demonstrate establish prove confirm reveal verify ensure
            mean/finite follow/finite result/in involve include enjoy like/ing love/ing hate/ing convict/of
            tend determine/finite observe do/bare take/to send/ing set/ing seem appear emerge/finite
            transpire be/ing be/participle overhear take/ing learn/to thank talk/ing
        """,
        IF_PAST: """
            have/to get/to let choose/to opt/to try/ing
        """,
        PRESUPPOSED: """
            know/finite love/finite like/finite hate/finite accept/finite realise realize regret remember
            recall/ing forget notice discover learn/finite find_out recognise recognize understand/finite
            resent appreciate mind matter care/finite surprise/finite bother/finite thank/for apologise/for
            apologize/for congratulate/for praise/for forgive/for punish/for stop/ing quit cease/ing
        """,
        REPORTS: """
            accuse/of blame/for charge/with suspect credit/with criticise/for criticize/for admit confess
            allege claim report believe say/to know/to think/to consider/to find/to estimate quote/as
            cite/as describe/as hear/finite go_on/finite
        """,
        "s++": """
            acknowledge/finite admit/finite mention/finite disclose/finite note/finite remind/finite
            inform/finite notify/finite explain/finite point_out/finite
        """,
        OPEN: """
            imagine/finite dream/finite rule_out/finite see/if see/whether check/finite wait/finite
            prefer/finite require/finite intend/finite pray/finite want/finite make_sure/finite
            look/like sound/like seem/like feel/like taste/like smell/like act/like behave/like
            die/before arrest/before catch/before intercept/before abandon/before cancel/before
            collapse/before
        """,
        "n??": "deny dispute doubt",
        "w??": """
            ask/finite demand/finite inquire/finite wonder/finite urge/finite predict/finite hope/finite
            wish/finite recommend/finite propose/finite request/finite expect/finite
        """,
    }
)

# An adjective or a noun with no entry leaves its clause open.
ADJECTIVES = _table(
    {
        "+-?": "true able lucky fortunate quick busy",
        "-+?": "unable",
        "-??": "false untrue unwilling",
        FOLLOWS: "clear obvious evident apparent certain/finite sure/finite successful guilty",
        IF_PAST: "nice good great wonderful fun kind helpful easy slow first last",
        PRESUPPOSED: """
            aware unaware furious astonished delighted thrilled relieved excited/finite disturbing annoyed
            embarrassed ashamed impressed outraged dismayed striking significant/finite tired/of glad sorry
            proud sad happy/finite pleased surprised surprising amazed amazing shocked disappointed angry
            upset grateful thankful odd strange funny interesting remarkable notable noteworthy unfortunate
            ironic good/finite great/finite nice/finite responsible/for
        """,
    }
)

NOUNS = _table(
    {
        PRESUPPOSED: """
            fact/finite why how responsibility/for reason/for mistake/of award/for blame/for credit/for
            apology/for realisation realization discovery knowledge/finite reminder shame/finite pity/finite
            surprise/finite coincidence wonder/finite
        """,
        FOLLOWS: """
            it/finite this/finite that/finite thing/finite truth/finite problem/finite point/finite
            reason/finite result/finite difference/finite trouble/finite one/finite proof finding observation
            demonstration confirmation news/finite success/in role/in history/of experience thanks/for
            thank/for year/of progress/in difficulty/ing video/of picture/of photo/of charge/for arrest/for
            sentence/for day/after week/after month/after year/after process/of result/of job/ing job/of
            time/ing trouble/ing problem/ing habit/of pleasure/to joy/to delight/to part/finite
            advantage/finite benefit/finite drawback/finite downside/finite catch/finite reality/finite
            irony/finite effect/finite consequence/finite lesson/finite answer/finite explanation/finite
            issue/finite snag/finite upshot/finite difficulty/finite outcome/finite secret/finite
        """,
        OPEN: """
            evidence/finite rumour rumor speculation hope/finite fear/finite concern/finite possibility
            chance/finite idea/finite notion theory/finite hypothesis assumption sign/finite indication
            doubt suspicion risk/finite condition/finite requirement/finite
        """,
        PREVENTS: "lie/finite myth/finite falsehood/finite misconception/finite fallacy/finite",
        "--?": "failure/to refusal/to inability/to",
        REPORTS: """
            claim/finite allegation assertion statement report/finite announcement argument/finite belief
            view/finite suggestion warning complaint conclusion admission accusation
        """,
    }
)

# What a subordinator or a preposition makes of a clause that modifies a verb.
LINKERS = _table(
    {
        PRESUPPOSED: """
            because although though even_though whereas since despite in_spite_of but and yet so/finite
            for/finite now_that given because_of due_to thanks_to for/ing as/participle
        """,
        "++?": "after/ing",
        "--?": "instead_of rather_than",
        OPEN: """
            if unless whether provided providing provided_that assuming supposing as_long_as so_long_as
            even_if only_if in_case in_case_of lest as_if as_though so_that in_order_to toward towards to
            about against from at into close_to out_of on/ing whoever whatever whichever wherever
        """,
    }
)

# After these a gerund stands as an adverbial would, even if the parser made it a complement.
MANNER_LINKERS = word_set("by while after before when without since despite in as")

# What becomes of a participle that follows this mark, or opens the sentence. One that is set off is not
# denied along with its host.
PARTICIPLES = {"": "++?", "(": PRESUPPOSED, ",": "++?", "--": "++?"}

# A verb and its object, after which an infinitive is done: took the time to explain.
EFFORTS = word_set("""
    take/time take/trouble take/opportunity have/pleasure have/nerve have/misfortune have/luck have/courage
    have/sense find/time
""")

# With these verbs a modal leaves nothing open: "I can see it" and "we would like tea".
IDLE_MODALS = {
    "can": word_set("see hear smell tell feel understand remember afford"),
    "could": word_set("see hear smell tell feel"),
    "would": word_set("like love prefer recommend suggest"),
}

TIME_LINKERS = word_set("when whenever where after before until till once as like") | {"as soon as"}
AWAITING = word_set("once until till") | {"as soon as"}  # what follows is still to come, unless it is past
STATES = word_set("be have know want need like think believe seem contain lack depend belong cover stand")
WH_WORDS = word_set("how why what who which where when")

# What a verb or a noun makes of an event that a noun names, where that is not simply to take it along.
OF_EVENTS = _table(
    {
        PREVENTS: """
            prevent avoid avert block cancel abandon halt foil thwart abolish call_off scrap shelve lack/of
            absence/of
        """,
        OPEN: """
            want seek need require demand request urge propose plan consider expect predict fear threaten
            promise recommend suggest await oppose reject ban forbid prohibit allow permit authorise
            authorize approve discuss postpone delay deny risk order favour favor encourage call/for ask/for
            hope/for push/for press/for wait/for prepare/for look/for vote/for plan/for plan/of need/for
            demand/for request/for proposal/for risk/of threat/of fear/of chance/of possibility/of
            prospect/of hope/of event/of case/of talk/about talk/on rumour/of rumor/of
            talk/over negotiation/on negotiation/over negotiate schedule
        """,
    }
)
# The same for the subject: the sale fell through, or is unlikely.
OF_SUBJECT_EVENTS = _table(
    {
        "-??": "fail fall_through impossible",
        OPEN: "possible likely unlikely imminent necessary uncertain loom",
    }
)
# What these govern need not exist, so nor need what describes it: wants a phone that lasts.
SOUGHT = _table(
    {OPEN: "want need seek require prefer look/for search/for conditional/on contingent/on subject/to"}
)
EVENT_LINKERS = _table(
    {"-??": "without instead_of rather_than", OPEN: "against toward towards pending in_case_of"}
)

# Adverbs and adjectives that have a say in their own verb or noun.
HEDGES = _table(
    {
        "?": """
            maybe perhaps possibly probably hopefully presumably potentially ideally likely conceivably
            please possible potential planned proposed future likely expected imminent eventual hypothetical
            any attempted pending upcoming further intended
        """,
        "-": "almost nearly failed aborted cancelled canceled",
        "s": "allegedly reportedly supposedly purportedly alleged reported supposed suspected",
    }
)
