"""Finds differential equations of the general form (Eq. 30) for a time series, blind."""
