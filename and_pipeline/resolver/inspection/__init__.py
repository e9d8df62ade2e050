"""What the resolver sees around a few mentions of a finished answer."""
