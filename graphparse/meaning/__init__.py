"""Who did what to whom, read off a graph for people who need not know its labels."""

from graphparse.meaning.assembly import predicates as predicates
from graphparse.meaning.phrases import Argument
from graphparse.meaning.predicate import Predicate

__all__ = ["Argument", "Predicate"]
