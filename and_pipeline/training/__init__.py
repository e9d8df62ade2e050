"""From labelled blocks to a fitted model."""
