"""Fill an empty registry from the stages of a run, a load at a time."""
