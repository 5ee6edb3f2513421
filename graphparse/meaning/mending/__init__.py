"""Links that a CCG graph lacks: those that CCG makes with no arc, and those that a parser has missed."""
