"""Binds a user's function, bounds and constraints to an optimiser, and runs it."""
