"""The tree parsers whose paths become features (sections 5.1 and 5.4)."""
