"""The compact scorer: a small recurrent network. Training it needs torch, and parsing does not."""
