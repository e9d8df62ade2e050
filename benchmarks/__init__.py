"""The scripts behind every figure in docs/benchmarks.md."""

SETS = ("dblp", "arnetminer", "qian", "pubmed", "han")
