"""Profiles as users see them: their ids, their summaries, and what keeps them current."""
