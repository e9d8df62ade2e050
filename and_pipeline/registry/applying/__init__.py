"""`correct apply`: from the sheets and lists of actions that people fill in to corrections."""
