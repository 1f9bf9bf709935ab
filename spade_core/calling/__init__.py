"""How a user's function and constraints are called."""
