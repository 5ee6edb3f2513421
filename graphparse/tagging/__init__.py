"""Part-of-speech tags and supertags."""
