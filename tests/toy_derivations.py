"""A tiny CCG treebank."""

from graphparse.ccg.derivation import Derivation, Node
from graphparse.derivations.output import set_derivation
from graphparse.graph import Graph

# Post-order: word|TAG|category for a leaf; ^X for a unary rule; <X and >X for a binary one and its head.
TOY = r"""
dogs|NNS|N ^NP bark|VBP|S[dcl]\NP >S[dcl] .|.|. <S[dcl]
the|DT|NP[nb]/N old|JJ|N/N cat|NN|N >N >NP sleeps|VBZ|S[dcl]\NP >S[dcl] .|.|. <S[dcl]
Ann|NNP|N ^NP feeds|VBZ|(S[dcl]\NP)/NP the|DT|NP[nb]/N birds|NNS|N >NP <S[dcl]\NP >S[dcl]
very|RB|(N/N)/(N/N) old|JJ|N/N >N/N dogs|NNS|N >N ^NP sleep|VBP|S[dcl]\NP >S[dcl]
big|JJ|N/N red|JJ|N/N >N/N birds|NNS|N >N ^NP sing|VBP|S[dcl]\NP >S[dcl]
cats|NNS|N ^NP and|CC|conj dogs|NNS|N ^NP >NP[conj] <NP chase|VBP|(S[dcl]\NP)/NP mice|NNS|N ^NP <S[dcl]\NP >S[dcl]
fish|NN|N ^NP that|WDT|(NP\NP)/(S[dcl]/NP) Bo|NNP|N ^NP ^S/(S\NP) likes|VBZ|(S[dcl]\NP)/NP >S[dcl]/NP <NP\NP <NP
Bo|NNP|N ^NP ^S/(S\NP) buys|VBZ|(S[dcl]\NP)/NP >S[dcl]/NP bread|NN|N ^NP <S[dcl]
Ann|NNP|N ^NP sees|VBZ|(S[dcl]\NP)/NP mice|NNS|N ^NP in|IN|(NP\NP)/NP boxes|NNS|N ^NP <NP\NP <NP <S[dcl]\NP >S[dcl]
Bo|NNP|N ^NP eats|VBZ|(S[dcl]\NP)/NP fish|NN|N ^NP <S[dcl]\NP at|IN|((S\NP)\(S\NP))/NP noon|NN|N ^NP <(S\NP)\(S\NP) <S[dcl]\NP >S[dcl]
birds|NNS|N ^NP want|VBP|(S[dcl]\NP)/(S[to]\NP) to|TO|(S[to]\NP)/(S[b]\NP) fly|VB|S[b]\NP <S[to]\NP <S[dcl]\NP >S[dcl]
mice|NNS|N ^NP run|VBP|S[dcl]\NP and|CC|conj hide|VBP|S[dcl]\NP >S[dcl]\NP[conj] <S[dcl]\NP >S[dcl]
cats|NNS|N ^NP may|MD|(S[dcl]\NP)/(S[b]\NP) be|VB|(S[b]\NP)/(S[pss]\NP) fed|VBN|S[pss]\NP <S[b]\NP <S[dcl]\NP >S[dcl]
bread|NN|N ^NP baked|VBN|S[pss]\NP ^NP\NP <NP sells|VBZ|S[dcl]\NP >S[dcl]
hay|NN|N ^NP ,|,|, oats|NNS|N ^NP and|CC|conj corn|NN|N ^NP >NP[conj] <NP >NP[conj] <NP
"""  # noqa: E501
RULES = {"^": (1, 0), "<": (2, 0), ">": (2, 1)}


def toy_graph(line):
    leaves = [token.split("|") for token in line.split() if "|" in token]
    nodes = [Node(t.split("|")[2]) if "|" in t else Node(t[1:], *RULES[t[0]]) for t in line.split()]
    graph = Graph([leaf[0] for leaf in leaves], [leaf[1] for leaf in leaves])
    set_derivation(graph, Derivation(tuple(nodes)))
    return graph
