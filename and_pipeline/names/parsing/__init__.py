"""From a written name to its given names, family name and suffix."""
