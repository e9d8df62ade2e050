"""Records in, profiles out: the one path that the stages, the registry, training and review all call."""
