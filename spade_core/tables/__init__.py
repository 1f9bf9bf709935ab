"""Reads tables as people really save them, and writes tables as CSV, Markdown or LaTeX."""
