"""Texts as numbers: terms, their rarity, and vectors."""
