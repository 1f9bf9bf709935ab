"""What every other room builds on, none of it about swarms."""
