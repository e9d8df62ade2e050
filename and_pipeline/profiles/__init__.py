"""Profiles that exist already: summing them up, assigning new mentions to them (RND) and auditing them (IND)."""
