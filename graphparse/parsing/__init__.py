"""From any sentences to a system and back: the `Parser`, its batches, and long sentences."""
