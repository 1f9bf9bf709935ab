"""Tables as we write them, and what we say of those that we have read."""
