"""A finished answer in the forms that other tools read."""

# One such paper makes 4,950 links. Beyond it, a shared paper says little about who works together.
MAX_AUTHORS = 100
