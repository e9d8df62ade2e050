"""The steps of the block stage. Each is a task per slice of the corpus, or per share of its names or identifiers."""
