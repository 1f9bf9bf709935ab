"""`benchmark` and `compare`: experiments for Python programs and notebooks."""
