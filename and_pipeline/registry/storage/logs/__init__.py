"""What came in, and what it changed."""
