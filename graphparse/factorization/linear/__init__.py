"""The paper's scorer: linear models over hashed features."""
