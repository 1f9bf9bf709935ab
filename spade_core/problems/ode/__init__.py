"""Models of two or three variables in the general form of Eq. 30, and their fit to data."""
