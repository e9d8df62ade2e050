"""PubMed and its relatives."""
