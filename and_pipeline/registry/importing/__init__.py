"""From an update's files to papers: which are known, which records are old, and what the newer ones change."""
