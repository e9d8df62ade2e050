"""Measuring on labelled data: score, benchmark, tune, and the datasets for them."""
