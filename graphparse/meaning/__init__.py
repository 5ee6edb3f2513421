"""Who did what to whom, read off a graph for people who need not know its labels."""

from graphparse.meaning.assembly import Argument, Predicate
from graphparse.meaning.assembly import predicates as predicates

__all__ = ["Argument", "Predicate"]
