"""Why one run ended as it did: its outcome, the pits of its landscape, and its coordinates."""
