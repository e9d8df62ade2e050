"""Ingest for an input too large for one task: pieces are read apart, and tied records are brought together."""
