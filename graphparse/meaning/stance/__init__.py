"""Who says that a verb's event is so, if anyone does."""
