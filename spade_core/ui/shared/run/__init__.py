"""The runs that the players show: their settings, links, recordings and files."""
