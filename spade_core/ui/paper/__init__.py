"""The page that re-runs the paper."""
