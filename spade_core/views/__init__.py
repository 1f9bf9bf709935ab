"""What is drawn: the data for the player, the charts, and what a notebook shows."""
