"""What the compact and the transformer scorer share: all that lies above a vector for each word.

`heads`, `losses`, `optimiser` and `fitting` need torch. The rest serves parsing, and does not.
"""
