"""Run methods on sets, and write a leaderboard."""
