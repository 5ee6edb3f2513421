r"""The rule behind each step of a derivation, and what each tool calls it."""

from enum import Enum, unique
from functools import lru_cache
from typing import NamedTuple

from graphparse.ccg.category import (
    BACKWARD,
    CACHE_SIZE,
    FORWARD,
    Category,
    Functor,
    bare,
    is_punctuation,
    is_type_raised,
)
from graphparse.ccg.coindexation import spine
from graphparse.ccg.combinators import COORDINATORS, LEFT, RIGHT, Kind, explain


@unique
class Rule(Enum):
    """A row of names for each rule.

    Attributes:
        symbol: As in Steedman's proofs, where there is one. The degree of a composition stands at the #.
        candc: In C&C's XML, which EasyCCG, depccg and ccg2lambda follow.
        prolog: In the terms that Boxer and LangPro read.
        lambeq: The value of a `lambeq.CCGRule`, or "" if lambeq lacks the rule.
    """

    # fmt: off
    LEXICAL                       = "",     "",     "t",    "L"
    FORWARD_APPLICATION           = ">",    "fa",   "fa",   "FA"
    BACKWARD_APPLICATION          = "<",    "ba",   "ba",   "BA"
    FORWARD_COMPOSITION           = ">B",   "fc",   "fc",   "FC"
    BACKWARD_COMPOSITION          = "<B",   "bc",   "bc",   "BC"
    FORWARD_CROSSED               = ">Bx",  "fx",   "fxc",  "FX"
    BACKWARD_CROSSED              = "<Bx",  "bx",   "bxc",  "BX"
    FORWARD_GENERALISED           = ">B#",  "gfc",  "gfc",  "GFC"
    BACKWARD_GENERALISED          = "<B#",  "gbc",  "gbc",  "GBC"
    FORWARD_GENERALISED_CROSSED   = ">B#x", "gfx",  "gfxc", "GFX"
    BACKWARD_GENERALISED_CROSSED  = "<B#x", "gbx",  "gbxc", "GBX"
    FORWARD_SUBSTITUTION          = ">S",   "fs",   "fs",   ""
    BACKWARD_SUBSTITUTION         = "<S",   "bs",   "bs",   ""
    FORWARD_CROSSED_SUBSTITUTION  = ">Sx",  "fxs",  "fxs",  ""
    BACKWARD_CROSSED_SUBSTITUTION = "<Sx",  "bxs",  "bxs",  ""
    FORWARD_RAISING               = ">T",   "tr",   "tr",   "FTR"
    BACKWARD_RAISING              = "<T",   "tr",   "tr",   "BTR"
    TYPE_CHANGE                   = "tc",   "lex",  "lx",   "U"
    LEFT_PUNCTUATION              = "lp",   "lp",   "lp",   "LP"
    RIGHT_PUNCTUATION             = "rp",   "rp",   "rp",   "RP"
    LEFT_PUNCTUATION_CHANGE       = "ltc",  "ltc",  "ltc",  "LP"
    RIGHT_PUNCTUATION_CHANGE      = "rtc",  "rtc",  "rtc",  "RP"
    CONJUNCTION                   = "conj", "conj", "conj", "CONJ"
    COORDINATION                  = "&",    "ba",   "ba",   "BA"
    UNKNOWN                       = "?",    "",     "",     ""
    # fmt: on

    def __init__(self, symbol: str, candc: str, prolog: str, lambeq: str):
        self.symbol, self.candc, self.prolog, self.lambeq = symbol, candc, prolog, lambeq


# Each pair is indexed by the side of the functor, or else of the child that lives on.
APPLICATIONS = (Rule.FORWARD_APPLICATION, Rule.BACKWARD_APPLICATION)
RAISINGS = (Rule.FORWARD_RAISING, Rule.BACKWARD_RAISING)
ABSORPTIONS = (Rule.RIGHT_PUNCTUATION, Rule.LEFT_PUNCTUATION)
CHANGING_ABSORPTIONS = (Rule.RIGHT_PUNCTUATION_CHANGE, Rule.LEFT_PUNCTUATION_CHANGE)
SLASHES = (FORWARD, BACKWARD)

# By kind, whether the degree is above 1, and whether the slashes cross.
_COMBINATORS = {
    (Kind.APPLICATION, False, False): APPLICATIONS,
    (Kind.COMPOSITION, False, False): (Rule.FORWARD_COMPOSITION, Rule.BACKWARD_COMPOSITION),
    (Kind.COMPOSITION, False, True): (Rule.FORWARD_CROSSED, Rule.BACKWARD_CROSSED),
    (Kind.COMPOSITION, True, False): (Rule.FORWARD_GENERALISED, Rule.BACKWARD_GENERALISED),
    (Kind.COMPOSITION, True, True): (Rule.FORWARD_GENERALISED_CROSSED, Rule.BACKWARD_GENERALISED_CROSSED),
    (Kind.SUBSTITUTION, False, False): (Rule.FORWARD_SUBSTITUTION, Rule.BACKWARD_SUBSTITUTION),
    (Kind.SUBSTITUTION, False, True): (Rule.FORWARD_CROSSED_SUBSTITUTION, Rule.BACKWARD_CROSSED_SUBSTITUTION),
}
SUBSTITUTIONS = (
    *_COMBINATORS[Kind.SUBSTITUTION, False, False],
    *_COMBINATORS[Kind.SUBSTITUTION, False, True],
)


class Use(NamedTuple):
    """One use of a rule.

    Attributes:
        rule: The rule.
        primary: The side of the functor, or else of the child that lives on.
        degree: How many arguments a composition or substitution hands on.
        before_change: What the rule itself gives, if a change of type follows it within the same step.
    """

    rule: Rule
    primary: int = LEFT
    degree: int = 0
    before_change: Category | None = None

    @property
    def symbol(self) -> str:
        symbol = self.rule.symbol.replace("#", str(self.degree))
        return f"{symbol} {Rule.TYPE_CHANGE.symbol}" if self.before_change else symbol


@lru_cache(CACHE_SIZE)
def identify(result: Category, *children: Category) -> Use:
    """How a node comes of its children, of which a word has none. Features are ignored, as in `explain`."""
    if not children:
        return Use(Rule.LEXICAL)
    if len(children) == 2:
        return _binary(result, *children)
    shape = bare(result)
    if isinstance(shape, Functor) and isinstance(shape.argument, Functor) and is_type_raised(shape):
        raised = shape.argument.argument is bare(children[0]) and not (result.conj or children[0].conj)
        return Use(RAISINGS[SLASHES.index(shape.slash)] if raised else Rule.TYPE_CHANGE)
    return Use(Rule.TYPE_CHANGE)


def _binary(result: Category, left: Category, right: Category) -> Use:
    shape = bare(result)
    if is_half_coordination(result, left, right):
        return Use(Rule.CONJUNCTION, RIGHT)
    kind, side, given, degree = explain(left, right, result)
    before_change = None if bare(given) is shape else given
    secondary = right if side == LEFT else left
    if kind is Kind.CONJUNCTION:
        return Use(Rule.CONJUNCTION, RIGHT, 0, before_change)
    if kind is Kind.COORDINATION:
        return Use(Rule.COORDINATION, RIGHT, 0, before_change)
    if kind is Kind.ABSORPTION:
        rules = CHANGING_ABSORPTIONS if before_change else ABSORPTIONS
        return Use(rules[side] if is_punctuation(secondary) else Rule.UNKNOWN, side)
    crossed = degree > 0 and list(spine(secondary))[degree - 1].slash != SLASHES[side]
    return Use(_COMBINATORS[kind, degree > 1, crossed][side], side, degree, before_change)


def is_half_coordination(category: Category, left: Category, conjunct: Category) -> bool:
    r"""Outside CCGbank, the second half of a coordination is written ``X\X``."""
    return (
        left.text in COORDINATORS
        and isinstance(category, Functor)
        and not category.conj
        and category.slash == BACKWARD
        and category.result is category.argument is conjunct
    )
