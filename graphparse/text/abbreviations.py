"""English words whose full stop belongs to them. Initials and dotted acronyms need no list."""

from collections.abc import Iterable
from functools import lru_cache

from graphparse.errors import SettingsError

MAX_LENGTH = 30


def _forms(words: str) -> frozenset[str]:
    """A word listed in lower case may be in any case. One with a capital is also a plain word without."""
    return frozenset(form for word in words.split() for form in (word, word.capitalize(), word.upper()))


def own_forms(abbreviations: Iterable[str]) -> frozenset[str]:
    """A user's abbreviations, with or without their last stop, as the lists below would hold them."""
    if isinstance(abbreviations, str):
        raise SettingsError(f"abbreviations are a list of words, not one string: say [{abbreviations!r}]")
    return _own_forms(tuple(abbreviations))


@lru_cache(maxsize=8)
def _own_forms(words: tuple[str, ...]) -> frozenset[str]:
    for word in words:
        if not isinstance(word, str) or len(word.rstrip(".").split()) != 1 or len(word) > MAX_LENGTH:
            raise SettingsError(f"an abbreviation is one word of up to {MAX_LENGTH} characters, not {word!r}")
    return _forms(" ".join(word.strip().removesuffix(".") for word in words))


# These lead into what follows, so they never end a sentence.
LEADING = _forms("""
    mr mrs ms messrs mme mlle dr drs prof Rev Hon fr pres gov Sen Sens Rep Reps amb supt insp
    Gen lt Col maj capt cmdr sgt cpl pvt Adm Brig Msgr Atty Asst Assoc mt vs cf viz approx e.g i.e p.s
""")

# These may end a sentence, and then the one full stop does both jobs.
TRAILING = _forms("""
    inc corp co ltd bros cos jr sr esq st ave blvd rd ft dept univ assn govt etc al ibid
    incl esp misc resp avg est eds hr hrs lb lbs oz sq tbsp tsp yr yrs
    acct accts Admin appt attn bldg hwy pkwy Apt Ste
    intl natl mfg mgmt mgr qty pcs mins secs wks mos Inst Natl Intl Proc Suppl spp subsp
    jan feb Mar apr jun jul aug sep sept oct nov dec Mon tue tues Wed thu thur thurs fri
    Ala ariz Ark calif colo Conn Del fla Ga Ill Ind Kan Ky La Md Mass mich minn Miss Mo Mont
    Neb Nev okla Ore Pa tenn Tex Va Vt Wash Wis wyo
""") - {"EST"}

# These are abbreviations only before a number.
NUMBERING = _forms("no nos fig figs eq eqs vol vols pp ch chap sec art ca tel ext op para ref") | {"p"}

# With a capital, these suggest a new sentence rather than the rest of a name.
SENTENCE_OPENERS = frozenset(
    """
    A An The This That These Those There Here I He She It We You They His Her Its Our My Your Their
    But And Or So Yet However Meanwhile Then Now Also Still Thus If When While Although Though Because
    As After Before Since In On At For From With By To Of During Despite According
    What Who Why How Where Which Is Are Was Were Does Did Please Some Many Most Both All Each
    Nobody Everyone Mr Mrs Ms Dr
    """.split()  # noqa: SIM905
)
