"""Exact numbers, iterated integrals, and cut series of scalars and matrices."""
