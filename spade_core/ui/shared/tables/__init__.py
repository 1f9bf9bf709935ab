"""Tables on a page: a user's upload, and our results."""
