"""Search for better params on the user's own labels."""
