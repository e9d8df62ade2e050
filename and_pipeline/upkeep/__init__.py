"""What keeps a registry alive: updating, reclustering and retraining, made of the same parts as the stages."""
