"""CCG derivations in CCGbank's conventions, from English trees: Universal Dependencies, or Penn trees."""

from graphparse.from_trees.conversion import convert, failure

__all__ = ["convert", "failure"]
