"""Matching argument clusters: "flowers to Ruth" with "chocolates to Dan"."""

from graphparse.ccg.category import bare
from graphparse.from_trees.attachments import Attachment, Function, Layer, phrase_category
from graphparse.from_trees.tree import UnconvertibleError, Word


def parallel(verb: Word, own: list[Attachment], joiners: list[Word]) -> list[list[Attachment]]:
    """The clusters from left to right. The first is the end of the verb's `own` dependents."""
    later = [joiner.find("obj", "comp") for joiner in joiners]
    size = len(later[0])
    for count in (size, size + 1, size - 1, size + 2):
        first = own[-count:]
        if not 1 < count <= len(own) or not all(_can_cluster(each, verb) for each in first):
            continue
        clusters = [_like(first, remnants) for remnants in later]
        if all(clusters):
            return [first, *clusters]
    raise UnconvertibleError("two argument clusters differ")


def _can_cluster(attachment: Attachment, verb: Word) -> bool:
    word, role, _ = attachment
    return word.position > verb.position and not word.gap and role in (Function.ARGUMENT, Function.MODIFIER)


def _like(first: list[Attachment], remnants: list[Word]) -> list[Attachment]:
    """The remnants with the same arguments as the first cluster has, or nothing if they lack them."""
    wanted = [bare(phrase_category(word)) for word, role, _ in first if role is Function.ARGUMENT]
    cluster = []
    for word in remnants:
        role = Function.MODIFIER
        if wanted and bare(phrase_category(word)) is wanted[0]:
            role = Function.ARGUMENT
            wanted.pop(0)
        cluster.append(Attachment(word, role, Layer.COMPLEMENT))
    alike = not wanted and cluster[0].role is first[0].role and cluster[-1].role is first[-1].role
    return cluster if alike else []
