"""Formulas as people type them. Each becomes a tree of allowed operations, never code."""
