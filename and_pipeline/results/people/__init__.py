"""The questions that users ask about one person: which papers are theirs, and the sheets on which they check that."""
