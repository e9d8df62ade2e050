"""What reference managers read and write."""
