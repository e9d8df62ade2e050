"""Why mentions are, or are not, one person, in plain words."""
