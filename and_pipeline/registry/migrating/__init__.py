"""Bring a registry of an earlier release to the present format, with all that was decided in it."""
