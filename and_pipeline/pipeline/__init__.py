"""The stages put to work: by a command or the Python API, or by DVC."""
