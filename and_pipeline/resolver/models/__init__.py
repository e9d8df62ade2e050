"""A model on disk and in memory: its boosters, its lexicon and where it lies."""
