"""Fits a typed model to a table, by least squares."""
