"""What mentions have in common, as numbers: terms, rarity, vectors, walks, features and constraints."""
