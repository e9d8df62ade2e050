"""The co-author network, and its files."""
