"""Deep dependency graphs with no grammar."""

__version__ = "0.1.0"
