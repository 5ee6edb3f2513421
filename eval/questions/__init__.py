"""Training graphs for what news lacks: questions, orders and other everyday constructions."""
