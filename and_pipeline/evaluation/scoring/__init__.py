"""Score an id system, a submission or a model against ground truth."""
