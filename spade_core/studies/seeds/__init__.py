"""One problem over many seeds, in this process. series.py makes the runs for all the others."""
