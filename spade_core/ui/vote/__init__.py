"""The lesson on the vote."""
