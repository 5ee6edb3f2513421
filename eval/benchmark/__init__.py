"""The benchmark of speed, memory and growth."""
