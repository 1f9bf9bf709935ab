"""What the three lesson pages share."""
