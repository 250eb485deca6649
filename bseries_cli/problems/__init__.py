"""Concrete problems: their elementary differentials, and the linear relations among those."""
