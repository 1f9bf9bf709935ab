"""The Your problem page."""
