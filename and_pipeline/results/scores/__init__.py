"""A run's answer against the ground truth, a module per task."""
