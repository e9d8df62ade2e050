"""Seeing why, and fixing it: the report, explanations and the review page."""
