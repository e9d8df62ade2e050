"""From the last stage's partitions to the answer files at the top of a run folder."""
