"""Write the lexicon of nouns that name events, from the training sets of the open corpora.

PropBank's labels on EWT say which nouns are predicates, and which role each of their prepositions gives. The
other nouns are those that a suffix derives from a verb, where the tagged news or CRAFT has both.
"""

import gzip
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import click

import graphparse
from eval.meaning.corpora import Record, records
from eval.options import data_option
from graphparse.graph import Graph
from graphparse.meaning import nouns
from graphparse.meaning.nouns import CLAUSE, COMPOUND, NAME, POSSESSIVE, USUAL_ROLES, premodifier
from graphparse.text.lemmas import noun_lemma, verb_lemma
from graphparse.text.lists import word_set, word_table

HEADER = """\
# Written by `python -m eval.meaning.lexicon`. A line has a noun, its verb, and any unusual roles.
# Learnt from PropBank's labels on UD English-EWT (Palmer et al. 2005; O'Gorman et al. 2018; CC BY-SA 4.0),
# and from the words of the Groningen Meaning Bank (Basile et al. 2012) and of CRAFT (Verspoor et al. 2012;
# CC BY 3.0), with short model-written lists.
"""
ROLES = {"ARG0": "subject", "ARG1": "object"}
SURE = 0.52  # the share of a mark's uses that must have one role
PRIOR = 1.0  # how many of a noun's own uses weigh as much as what all nouns do with that mark

# A noun's ending, and the endings of the verbs that it may come from.
SUFFIXES = {
    "ification": ["ify"],
    "ication": ["y", "icate"],
    "ation": ["ate", "e", ""],
    "ition": ["e", "it", "ish", ""],
    "ution": ["ute", "ve"],
    "ption": ["pt", "be", "b", "e"],
    "ction": ["ct", "ce"],
    "ssion": ["ss", "t", "d"],
    "sion": ["se", "de", "d", "t"],
    "tion": ["t", "te", "e"],
    "ment": [""],
    "ance": ["", "e"],
    "ysis": ["yze", "yse"],
    "sure": ["se"],
    "val": ["ve"],
    "sal": ["se", "s"],
    "wal": ["w"],
    "very": ["ver"],
}
# Model-written: events that no suffix derives, and derived nouns that name things.
UNDERIVED = word_table("""
    takeover:take_over purchase:purchase sale:sell merger:merge buyout:buy_out bailout:bail_out loss:lose
    theft:steal robbery:rob seizure:seize capture:capture release:release defeat:defeat ban:ban
    boycott:boycott collapse:collapse launch:launch raid:raid ambush:ambush assault:assault
    overthrow:overthrow rescue:rescue smuggling:smuggle proof:prove fall:fall question:question ouster:oust
    shutdown:shut_down takeoff:take_off export:export import:import transfer:transfer denial:deny
    burial:bury trial:try killing:kill bombing:bomb shooting:shoot kidnapping:kidnap signing:sign
    hijacking:hijack opening:open closing:close handling:handle binding:bind breach:breach growth:grow
    uptake:take_up cleavage:cleave blockade:block blockage:block synthesis:synthesize knockdown:knock_down
    knockout:knock_out transport:transport breakdown:break_down decrease:decrease maintenance:maintain
    acquisition:acquire destruction:destroy recognition:recognize explanation:explain repeal:repeal
    retention:retain detention:detain expulsion:expel reception:receive manufacture:manufacture
    overexpression:overexpress upregulation:upregulate downregulation:downregulate storage:store
""")
# Model-written: events whose possessor undergoes them, as in "Khan's ouster".
UNDERGONE = word_set("""
    ouster overthrow defeat capture release rescue trial burial detention expulsion kidnapping killing
    destruction closure collapse opening closing repeal arrest assassination abduction execution extradition
    deportation dismissal removal suspension conviction indictment imprisonment impeachment election
    reelection nomination promotion inauguration completion abolition dissolution cancellation
    demolition publication formation establishment introduction activation inactivation degradation
""")
THINGS = word_set("""
    government department apartment basement parliament environment equipment instrument moment element
    segment fragment compartment pigment ligament document station position condition portion section nation
    mission session version fraction generation population organization administration corporation
    foundation federation institution information situation location relation concentration proportion
    function direction region tradition edition caption option motion notion pension mansion passion
    profession commission constitution coalition delegation plantation instance substance distance balance
    importance appliance ambulance entrance finance way thanks regard case fun sense peace
""")


def uses(sentence: Record, tree: Graph) -> Iterator[tuple[str, str | None, list[tuple[str, str | None]]]]:
    """(lemma, its verb if it is a predicate here, each dependent's mark and role) for each common noun."""
    words, tags = [word.lower() for word in sentence["words"]], sentence["tags"]
    predicates = {each["at"]: each for each in sentence["predicates"]}
    for noun, tag in enumerate(tags):
        if tag in ("NN", "NNS"):
            predicate = predicates.get(noun)
            roles = {
                word: ROLES.get(label)
                for label, start, end in (predicate["roles"] if predicate else ())
                for word in range(start, end)
            }
            marks = [(mark, roles.get(word)) for word, mark in _marks(tree, noun)]
            yield noun_lemma(words[noun], tag), predicate and predicate["sense"].rpartition(".")[0], marks


def _marks(tree: Graph, noun: int) -> Iterator[tuple[int, str]]:
    heads, relations = tree.tree or [], tree.extra["annotation"]["conllu"]["relations"]
    for word in (word for word, head in enumerate(heads) if head == noun):
        linkers = [
            tree.words[other].lower()
            for other, head in enumerate(heads)
            if head == word and relations[other] in ("case", "mark")
        ]
        if relations[word] == "nmod:poss":
            yield word, POSSESSIVE
        elif relations[word] in ("compound", "amod"):
            tag = (tree.tags or [])[word]
            if mark := premodifier(tree.words[word], tag, is_first=not word, is_next=word == noun - 1):
                yield word, mark
        elif relations[word] == "acl" and linkers in (["to"], ["that"]):
            yield word, CLAUSE
        elif relations[word] in ("nmod", "acl") and len(linkers) == 1 and linkers[0].isalpha():
            yield word, linkers[0]


def vocabulary(data: Path) -> tuple[Counter[str], Counter[str]]:
    """How often each noun and each verb occurs, by its lemma."""
    with gzip.open(data / "news" / "news.tagged.gz", "rt", encoding="utf-8") as news:
        tagged = Counter(re.findall(r"(?<!\S)([a-z]+)\|([NV]\w+)", news.read()))
    with gzip.open(data / "penn" / "craft" / "train.mrg.gz", "rt", encoding="utf-8") as craft:
        tagged.update((word, tag) for tag, word in re.findall(r"\(([NV]\w+) ([a-z]+)\)", craft.read()))
    common, verbs = Counter[str](), Counter[str]()
    for (word, tag), count in tagged.items():
        if tag in ("NN", "NNS"):
            common[noun_lemma(word, tag)] += count
        elif tag.startswith("VB"):
            verbs[verb_lemma(word, tag)] += count
    return common, verbs


def derived_from(noun: str, verbs: Counter[str]) -> str | None:
    stems = [
        noun[: -len(suffix)] + end
        for suffix, ends in SUFFIXES.items()
        if noun.endswith(suffix)
        for end in ends
    ]
    return next((stem for stem in stems if stem in verbs and len(stem) > 3), None)


def entries(data: Path) -> Iterator[str]:
    trees = {graph.id: graph for graph in graphparse.read(data / "ud" / "ewt" / "train.conllu.gz")}
    senses: dict[str, Counter[str | None]] = defaultdict(Counter)
    own: dict[str, dict[str, Counter[str | None]]] = defaultdict(lambda: defaultdict(Counter))
    for sentence in records(data, "propbank/train"):
        for noun, sense, dependents in uses(sentence, trees[sentence["id"]]):
            senses[noun][sense] += 1
            for mark, role in dependents:
                own[noun][mark][role] += 1
    verbs = {}
    common, known_verbs = vocabulary(data)
    for noun in {*common, *senses}:
        named = Counter({verb: count for verb, count in senses[noun].items() if verb})
        is_word = (
            named.total() > 1 or noun in common or any(noun.startswith(verb[:-1]) for verb in named if verb)
        )
        if is_word and 3 * named.total() > senses[noun].total():
            verbs[noun] = named.most_common(1)[0][0]
        elif senses[noun].total() < 8 and (verb := derived_from(noun, known_verbs)):
            verbs[noun] = verb
    verbs = {
        noun: verb for noun, verb in (verbs | UNDERIVED).items() if noun not in THINGS and noun.isalpha()
    }

    overall: dict[tuple[bool, str], Counter[str | None]] = defaultdict(Counter)
    for noun, verb in verbs.items():
        for mark, counts in own[noun].items():
            overall[noun == verb, mark] += counts
    for noun, verb in sorted(verbs.items()):
        marks = sorted({*own[noun], *USUAL_ROLES, COMPOUND, NAME})
        roles = {mark: _role(own[noun][mark], overall[noun == verb, mark]) for mark in marks if mark != "by"}
        if noun in UNDERIVED:
            roles |= USUAL_ROLES
        if noun in UNDERGONE:
            roles |= {POSSESSIVE: "object", "of": "object"}
        unusual = [f"{mark}={role or ''}" for mark, role in roles.items() if role != USUAL_ROLES.get(mark)]
        yield " ".join([noun, verb, *unusual])


def _role(own: Counter[str | None], overall: Counter[str | None]) -> str | None:
    weights = {role: own[role] + PRIOR * overall[role] / max(overall.total(), 1) for role in ROLES.values()}
    best = max(weights, key=lambda role: weights[role])
    return best if weights[best] >= SURE * (own.total() + PRIOR) else None


@click.command(help=__doc__)
@data_option
def main(data: Path) -> None:
    lines = "".join(f"{entry}\n" for entry in entries(data))
    Path(nouns.__file__).with_name(nouns.LEXICON).write_text(HEADER + lines, encoding="utf-8")


if __name__ == "__main__":
    main()
