"""How a run ended and why, read from its record and from the shape of its landscape."""
