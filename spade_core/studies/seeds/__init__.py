"""One problem over many seeds, in this process: sweeps, races and pairs. series.py runs them all."""
