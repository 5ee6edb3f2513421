"""Raw English to sentences and words, and the forms of words and tags that the models see."""

from graphparse.text.normalise import normalise_tags, normalise_words
from graphparse.text.sentences import split_sentences
from graphparse.text.tokeniser import tokenise

__all__ = ["normalise_tags", "normalise_words", "split_sentences", "tokenise"]
