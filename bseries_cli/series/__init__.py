"""B-series and their operations; exact and numerical weights."""
