"""What several methods share, and the default method does not need."""
