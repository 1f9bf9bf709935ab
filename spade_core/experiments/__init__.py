"""Many runs, and what can soundly be said of them."""
