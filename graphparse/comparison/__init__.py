"""Grammar-based CCG parsers, to compare with the factorization parser on the same data.

Where the papers are in the code:

- Zhang and Clark (2011): `transitions`, `shift_reduce` and `beam_parser`, on `graphparse.learning.beam`.
- Xu, Clark and Zhang (2014): `forest`, `oracle` and `dependency_model`.
- Merity and Curran (2011): `stack` and `frontier`. Their baseline is `chart`, `normal_form` and `adaptive`.
- Xu, Zhang, Williams and Koehn (2013): `cell_pruning`.

Where the code departs from the papers:

- The grammar is the corpus's rule instances, with at most two unary rules in a row, where the C&C parser has
  combinatory rules. The supertagger is our own, and its log odds add to the score of each lexical category.
  Features are hashed.
- The beam parsers' perceptron has a margin and AdaGrad steps. Any spanning analysis beats fragments.
- The dependency oracle asks that the top of the stack lie on the left edge of a shared ancestor's right
  child, and not merely below it. That makes the oracle exact.
- The normal-form model is trained by stochastic gradient ascent on the conditional likelihood.
- The frontier pruner also sees the supertagger's odds, and the tags on either side of a span. Its training
  weights the used edges 100 to 1, so its thresholds are not on the paper's scale. It never prunes a word's
  likeliest category.
- Cell pruning was made for translation charts. Here its labellers learn from gold derivations, and see two
  more tag trigrams.
"""
