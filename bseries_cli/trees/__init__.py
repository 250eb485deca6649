"""Rooted trees: their grammar, enumeration, notation and cuts."""
