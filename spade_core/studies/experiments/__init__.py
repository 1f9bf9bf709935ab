"""Makes many runs: plans, workers, jobs and the store."""
