"""From scored pairs to tight groups, and the linkage that joins groups."""
