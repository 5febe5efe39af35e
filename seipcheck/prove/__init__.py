"""Exhaustion instead of search: the worst case over all weights, and exact running times."""
