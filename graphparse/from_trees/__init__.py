"""CCG derivations in CCGbank's conventions, from English trees in Universal Dependencies."""

from graphparse.from_trees.conversion import convert, failure

__all__ = ["convert", "failure"]
