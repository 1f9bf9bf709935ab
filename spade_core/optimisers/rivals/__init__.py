"""The optimisers that SpadePSO is compared with, a file for each."""
