"""From any input to its corpus, in as many parts as the memory budget needs: read the pieces, then merge."""
