"""From papers and mentions to partitions of whole blocks."""
