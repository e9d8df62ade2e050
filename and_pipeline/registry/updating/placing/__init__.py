"""Give stored mentions their profiles: the new ones among the known, or all afresh."""
