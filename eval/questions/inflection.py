"""English inflection. An entry is a base form, then any irregular forms after slashes."""

import re

# Each form of a verb, with its tag and the feature of its clause.
VERB_FORMS = {
    "b": ("VB", "b"),
    "1s": ("VBP", "dcl"),
    "pl": ("VBP", "dcl"),
    "3s": ("VBZ", "dcl"),
    "past": ("VBD", "dcl"),
    "pt": ("VBN", "pt"),
    "ng": ("VBG", "ng"),
}


def conjugate(entry: str) -> dict[str, str]:
    """The forms of ``walk``, ``buy/bought`` or ``eat/ate/eaten``. In ``stop+`` the last letter doubles."""
    marked, *irregular = entry.split("/")
    base = marked.removesuffix("+")
    stem = base + base[-1] if marked != base else base
    regular = re.sub(r"(?<=[^aeiou])y$", "i", stem).removesuffix("e") + "ed"
    pasts = irregular or [regular]
    return {
        **dict.fromkeys(("b", "1s", "pl"), base),
        "3s": {"have": "has", "do": "does", "go": "goes"}.get(base) or _add_s(base),
        "past": pasts[0],
        "pt": pasts[-1],
        "ng": re.sub(r"(?<=[^e])e$", "", stem) + "ing",
    }


def decline(entry: str) -> tuple[str, str]:
    """The singular and plural of ``cup`` or ``child/children``."""
    singular, _, plural = entry.partition("/")
    return singular, plural or _add_s(singular)


def _add_s(word: str) -> str:
    if re.search(r"[^aeiou]y$", word):
        return word[:-1] + "ies"
    return word + ("es" if word.endswith(("s", "x", "z", "ch", "sh")) else "s")
