"""Read files of papers, in any known format, into the papers and mentions tables."""
