"""The input files again, with one spelling per person."""
