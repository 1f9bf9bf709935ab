"""What each visitor of a shared server has, and how they share its cores."""
