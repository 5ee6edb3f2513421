"""The tree parsers whose paths become features (section 5.1)."""
