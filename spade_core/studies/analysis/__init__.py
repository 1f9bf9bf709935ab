"""What can soundly be said of runs: how one ended, and how many compare."""
