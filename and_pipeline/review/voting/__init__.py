"""A team's steps through a name, its votes, and how they become corrections."""
