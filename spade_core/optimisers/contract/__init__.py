"""The contract that every optimiser keeps, and the adapter for plain ask-and-tell classes."""
