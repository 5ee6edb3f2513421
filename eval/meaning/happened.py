"""Stance against people's judgements of whether each event happened."""

from collections import Counter

from eval.meaning.corpora import Record, per_cent
from graphparse.graph import Graph
from graphparse.meaning.facts import facts

HAPPENED = 1.0  # the mean judgement runs from -3, surely not, to 3, surely


def scores(sentences: list[Record], graphs: list[Graph]) -> dict[str, float]:
    """Recall counts what is asserted, or reported with a speaker. Only words that get a row are scored."""
    count = Counter[str]()
    for sentence, graph in zip(sentences, graphs, strict=True):
        words, rows = sentence["words"], facts(graph)
        for index, judgement in sentence["judged"]:
            if words.count(words[index]) > 1:
                continue
            own = [row for row in rows if row["verb"] == words[index]]
            happened = bool(own) and judgement > HAPPENED
            asserted = any(row["stance"] == "asserted" for row in own)
            reported = any(row["stance"] == "reported" and row["speaker"] for row in own)
            count["judged"] += 1
            count["found"] += bool(own)
            count["happened"] += happened
            count["asserted"] += asserted
            count["right"] += happened and asserted
            count["kept"] += happened and (asserted or reported)
    return {
        "asserted verbs that happened": per_cent(count["right"], count["asserted"]),
        "verbs that happened and are asserted or reported": per_cent(count["kept"], count["happened"]),
        "judged words that have a row": per_cent(count["found"], count["judged"]),
    }
