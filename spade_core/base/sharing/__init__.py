"""What lets many visitors share one server: work that is done once, and turns at the processor."""
