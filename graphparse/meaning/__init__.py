"""Who did what to whom, read off a graph for people who need not know its labels."""

from graphparse.meaning.phrases import Argument
from graphparse.meaning.predicate import Predicate
from graphparse.meaning.sentence import predicates as predicates

__all__ = ["Argument", "Predicate"]
