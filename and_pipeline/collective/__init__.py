"""Resolve a whole collection together: groups join across blocks, by near names and by who their co-authors are."""
