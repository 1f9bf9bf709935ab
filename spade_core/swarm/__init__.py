"""SpadePSO (Wu et al., arXiv:2108.11173), a file for each idea. Equation numbers are the paper's."""
