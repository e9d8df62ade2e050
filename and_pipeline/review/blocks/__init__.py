"""A block as the page shows it: its papers, what they visibly share, and their groups."""
