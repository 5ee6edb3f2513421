"""Files as bytes and lines: compression, encodings, and writing under a temporary name."""
