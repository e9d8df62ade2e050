"""What is kept only because it is slow to work out again."""
