"""Work that takes several runs, or scores what is not a run: score, benchmark and tune."""
