"""Reads what people give: their tables and their typed formulas."""
