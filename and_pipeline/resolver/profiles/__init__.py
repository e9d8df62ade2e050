"""Profiles as they are shown and named, and which mentions stand in them."""
