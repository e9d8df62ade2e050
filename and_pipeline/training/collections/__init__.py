"""Train the collective step on whole collections, whose labels may be partial or noisy."""
