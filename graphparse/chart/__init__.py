"""Searching CCG derivations: a grammar as tables, CKY, and the packed forest that it fills."""
