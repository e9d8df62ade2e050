"""A finished answer, and all that writes or reads it: scores, the report, explain, show and the exports."""
