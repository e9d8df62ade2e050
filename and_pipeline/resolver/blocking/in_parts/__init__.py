"""Deciding the blocks of plain input that is too large for one task, in tasks that any worker can take."""
