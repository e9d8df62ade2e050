"""A folder per published system, and what feeds partitions to them and to a user's method."""
