"""Train a new model for a registry, and take it only if it is better."""
