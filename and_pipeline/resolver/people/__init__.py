"""Questions to the scorer about single people in a finished answer: which profile is theirs, and which mentions."""
