"""The lesson on the topology."""
