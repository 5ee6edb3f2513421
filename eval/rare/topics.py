"""The words that fill the templates. Within a topic, any doer can do any verb to any object."""

from typing import NamedTuple

from graphparse.text.lists import word_set


class Topic(NamedTuple):
    """`objects` are noun phrases and `nouns` single words. An irregular verb comes with its forms."""

    doers: list[str]
    verbs: list[str]
    objects: list[str]
    nouns: list[str]


def _listed(text: str) -> list[str]:
    return [" ".join(entry.split()) for entry in text.split(",")]


def verb_forms(entry: str) -> dict[str, str]:
    """By tag, from "bake" or from "eat ate eaten eating"."""
    base, *forms = entry.split()
    stem = base.removesuffix("e")
    past, participle, gerund = forms or (stem + "ed", stem + "ed", stem + "ing")
    return {"VB": base, "VBP": base, "VBD": past, "VBN": participle, "VBG": gerund}


ADJECTIVES = word_set(
    """new old fresh young older final second first annual local foreign cheap raw main wooden small large
    senior junior other northern southern early late short next previous mutant"""
)
_NAMES = "Helga, Omar, Priya, Tomas, Lucy, Kenji, Fatima, Pavel, Grace, Diego, Sam, Noor, Peter Lang, Joe"
_TOPICS = (
    (
        f"{_NAMES}, the chef, my aunt, his wife, the children, our neighbours, the guests, their son",
        """cook, serve, taste, prepare, bake, eat ate eaten eating, buy bought bought buying,
        bring brought brought bringing, choose chose chosen choosing, make made made making""",
        """soup, rice, fresh bread, the fish, a cake, pasta, the vegetables, a salad, two pies, chicken,
        the dessert, some noodles, beans, an omelette, steak""",
        "meal, sauce, stew, cake, pie, pancakes, vegetables, meals, potatoes, biscuits",
    ),
    (
        f"{_NAMES}, the lawyer, the editor, her assistant, the committee, the senior partner, our staff",
        """draft, sign, edit, review, publish, translate, approve, reject, print, check, revise,
        read read read reading, write wrote written writing""",
        """the contract, a memo, the final draft, the budget, three articles, the minutes, a proposal,
        the appendix, the annual accounts, essays, the first chapter, the petition, poems, a summary""",
        "document, article, form, treaty, essay, memo, papers, contracts, articles, forms, pages",
    ),
    (
        """Brazil, Norway, Kenya, India, Canada, Japan, Peru, the company, its rival, foreign firms,
        the provinces, local traders, the state, Siemens, Toyota, small producers""",
        """produce, import, process, store, export, distribute, purchase, tax, sell sold sold selling,
        buy bought bought buying, ship shipped shipped shipping, supply supplied supplied supplying""",
        """steel, oil, cotton, timber, cheap fuel, raw sugar, machinery, gas, textiles, grain, cars,
        the goods, rubber, fertiliser, coal""",
        "product, cargo, fuel, crop, equipment, goods, cars, chemicals, parts, weapons",
    ),
    (
        f"{_NAMES}, the engineers, the owner, a contractor, the city, the army, the crew, an older colleague",
        """design, repair, inspect, paint, test, install, replace, clean, maintain, use, move,
        build built built building, rebuild rebuilt rebuilt rebuilding""",
        """the bridge, the roof, a new engine, the pumps, the wooden stairs, the main gate, two boats,
        the walls, a crane, the boiler, the fence, the lifts, furniture""",
        "machine, device, engine, boiler, pump, tower, machines, bridges, engines, tools",
    ),
    (
        f"{_NAMES}, the authors, the first group, the second team, other researchers, the students, our lab",
        """isolate, measure, analyse, detect, examine, collect, compare, describe, sequence, count,
        identify identified identified identifying, study studied studied studying""",
        """the protein, the samples, bacteria, the mutant cells, two genes, the virus, fossils, the tissue,
        a new compound, antibodies, the embryos, pollen""",
        "protein, sample, strain, compound, gene, samples, cells, mutations, specimens",
    ),
    (
        f"{_NAMES}, the police, the school, the director, the club, the agency, the coach, the ministry",
        """hire, train, interview, praise, question, recruit, dismiss, invite, support, contact, trust,
        meet met met meeting, pay paid paid paying""",
        """the driver, two nurses, the young pilots, a translator, the candidates, teachers, the new guard,
        volunteers, the goalkeeper, the junior staff, an accountant""",
        "candidate, officer, worker, player, teacher, applicant, workers, players, students, soldiers",
    ),
    (
        f"{_NAMES}, the band, the choir, her teacher, the orchestra, the audience, the critics, his sister",
        """compose, record, perform, arrange, rehearse, love, hate, admire, enjoy, play, learn,
        sing sang sung singing, hear heard heard hearing""",
        """the anthem, a ballad, the second movement, jazz, three songs, the overture, hymns, an old tune,
        the early sonatas, opera, the chorus, a short waltz""",
        "song, piece, tune, symphony, melody, songs, pieces, duets, hymns",
    ),
)
TOPICS = [Topic(*map(_listed, topic)) for topic in _TOPICS]
COMMON = {
    "PERSON": _listed(f"{_NAMES}, the mayor, our clients, the visitors, a friend, the inspector, the press"),
    "HEARER": _listed(
        "reporters, the court, the BBC, investors, his staff, a local station, the crowd, Omar"
    ),
    "PLACE": _listed(
        "Lisbon, Cairo, Ohio, Quebec, the capital, the south, Berlin, Seoul, the village, Leeds"
    ),
    "TIME": _listed("March, June, October, 1998, 2004, 2017, the morning, the evening, the spring, winter"),
}
