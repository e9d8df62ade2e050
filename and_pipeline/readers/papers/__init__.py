"""From raw records to one corpus: cleaned, duplicates merged, ids given."""
