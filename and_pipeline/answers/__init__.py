"""A finished answer: the files that a run writes for each task, and one interface for reading it back."""
