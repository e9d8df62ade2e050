"""What the maintainers run to make the built-in model."""
