"""Author name disambiguation: one profile per real person."""

__version__ = "0.1.0"
