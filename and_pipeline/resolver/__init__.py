"""Records in, profiles out: blocking, evidence, features, the scorer, the rounds and the confidence."""
