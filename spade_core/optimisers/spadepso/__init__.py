"""SpadePSO (Wu et al., arXiv:2108.11173), a file for each idea, with its equation numbers."""
