"""Seeded corpora of fictional people, for the sample and for measuring scale. Their accuracy figures mean nothing."""

from scripts.synthetic.writing import SAMPLE_FOLDER, write_block, write_sample, write_table

__all__ = ["SAMPLE_FOLDER", "write_block", "write_sample", "write_table"]
