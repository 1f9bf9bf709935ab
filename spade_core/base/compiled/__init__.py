"""What compiled code is built from: decorators, lanes, sines and random numbers."""
