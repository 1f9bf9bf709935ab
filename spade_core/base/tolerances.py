"""The sizes below which an error or a difference does not count."""

# A suite counts an error below this as zero, and ends the run there.
SOLVED = 1e-8
# On a landscape, a run with an error of this or less has found the optimum.
FOUND = 1e-3
# Results that differ by less than this share of their size differ only by rounding.
ROUNDING = 1e-12
