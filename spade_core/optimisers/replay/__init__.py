"""Recordings of runs, and the frames that they replay."""
