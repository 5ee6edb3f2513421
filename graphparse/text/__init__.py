"""Raw English to sentences and words, and the forms of words and tags that the models see."""

from graphparse.text.normalise import normalise_tags as normalise_tags
from graphparse.text.normalise import normalise_words as normalise_words
from graphparse.text.sentences import split_sentences as split_sentences
from graphparse.text.tokeniser import tokenise as tokenise
