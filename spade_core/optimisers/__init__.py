"""Every optimiser, and one run of it: `minimize` and recordings."""
