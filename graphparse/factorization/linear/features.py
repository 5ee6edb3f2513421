"""The feature templates of the three factors. `linear.templates` explains the notation.

Arcs have a predicate `p` and an argument `a`. In a Markov window, `h` owns the chain, and `x`, `y` and `z`
are its choices from the newest back. Tree parts have a head `h`, a dependent `d` and a sibling `s`.
"""

from graphparse.factorization.linear.events import BETWEEN
from graphparse.learning.templates import table

ARCS = (
    *table("""
    # words and tags
    p.word side, p.word a.tag side, p.tag a.word side, p.word a.word side, p.stem a.stem side
    p.tag a.tag distance, p.word a.coarse distance, p.coarse a.word distance
    p.shape a.shape p.coarse distance, p.word a.word distance
    p.cluster a.cluster side, p.word a.family side, p.family a.word side, p.word a.cluster side
    p.cluster a.word side, p.supertag a.cluster side, p.cluster a.supertag side
    # their neighbours
    p.tag p+1.tag a-1.tag a.tag side, p-1.tag p.tag a-1.tag a.tag side
    p.tag p+1.tag a.tag a+1.tag side, p-1.tag p.tag a.tag a+1.tag side
    p.tag a-1.tag a.tag distance, p.tag a.tag a+1.tag distance, p-1.tag p.tag a.tag distance
    p.tag p+1.tag a.tag distance, p.coarse a.coarse a+1.coarse a+2.coarse side
    p.coarse a.coarse a-1.coarse a-2.coarse side, p.coarse p-1.coarse p-2.coarse a.coarse side
    p.word p+1.word a.coarse side, p-1.word p.word a.coarse side, p.tag a-1.word a.coarse side
    p.tag a+1.word a.coarse side, p.word a.stem p+1.coarse side, p.word a+1.tag a.coarse side
    # the phrase that the predicate seems to govern
    p.word object.stem a.coarse side, p.word object.family a.stem side, p.word object.tag a.tag distance
    p.word object.cluster a.cluster side, p.word object.cluster a.coarse side, p.word object.word a.stem side
    p.word object.family a.family distance
    # supertags
    p.supertag a.supertag distance, p.supertag a.supertag side like_p like_a
    p.supertag p.runner_up p.certainty a.coarse side, a.supertag a.runner_up a.certainty p.coarse side
    p.runner_up a.supertag distance, p.supertag a.runner_up distance
    p.supertag a.word side, p.word a.supertag side, p.supertag a.tag side like_p
    p.supertag a.supertag a-1.supertag side, p.supertag a.supertag a+1.supertag side
    p.supertag a.supertag p-1.supertag side, p.supertag a.supertag p+1.supertag side
    p.supertag a.supertag a+1.word side, p.supertag a.supertag p-1.word side
    p.supertag a.supertag a-1.supertag a+1.supertag side, p.supertag p-1.supertag p-2.supertag a.supertag side
    # arguments shared with the predicate's own governor or object
    via_governor governor.supertag p.supertag side, via_governor governor.coarse p.coarse a.coarse side
    via_governor governor.stem p.coarse side, governor.supertag p.supertag a.supertag distance
    via_object p.supertag object.supertag side, via_object p.coarse a.coarse side
    # what lies between
    p.coarse a.coarse side between, p.supertag side between, p.word a.tag like_p like_a between
    """),
    *(f"p.tag a.coarse side between{tag}" for tag in range(BETWEEN)),
)

PATHS = table("""
    path, path p.tag a.tag side, path p.supertag side, path p.word, path a.word, path p.supertag a.supertag
    path_tags, path_tags p.tag a.tag side, path_tags p.supertag, path_tags p.word a.coarse
    path meet.word p.coarse a.coarse, path meet.supertag p.supertag, path distance
""")

WINDOWS = table("""
    h.tag x.tag y.tag sides, h.supertag x.coarse y.coarse sides, h.supertag x.supertag y.supertag sides
    h.word x.coarse y.coarse sides, h.coarse x.word y.coarse sides, h.coarse x.coarse y.word sides
    h.supertag h.certainty sides, h.runner_up x.coarse y.coarse sides, h.coarse x.coarse y.coarse gap sides
    x.word y.word sides, h.stem x.stem y.coarse sides, h.stem x.coarse y.stem sides
    h.coarse x.coarse y.coarse y+1.supertag x-1.coarse sides
""")

LONG_WINDOWS = table("""
    h.coarse x.coarse y.coarse z.coarse sides z_side, h.supertag sides z_side
    h.supertag x.coarse y.coarse z.coarse sides z_side, h.stem x.coarse y.coarse z.coarse sides z_side
    h.coarse x.supertag y.supertag z.supertag sides z_side
""")

EDGES = table("""
    h.tag d.tag distance, h.supertag d.supertag distance, h.coarse d.word distance, h.word d.coarse distance
    h.coarse d.coarse d-1.coarse d+1.coarse distance, h.coarse d.coarse h-1.coarse h+1.coarse distance
""")

SIBLINGS = table("""
    h.coarse s.coarse d.coarse gap, h.supertag s.supertag d.supertag first, s.tag d.tag first
    h.coarse s.word d.coarse first, h.coarse s.coarse d.word first, h.word s.coarse d.coarse first
""")
