"""The lesson on the two swarms."""
