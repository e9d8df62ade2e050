"""What to ask a reviewer, and in which order."""
