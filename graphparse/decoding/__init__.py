"""Decoders: arrays in, arrays out, with no knowledge of words."""
