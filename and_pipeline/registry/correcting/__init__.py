"""What people decide about profiles: making it, logging it, undoing it and holding to it."""
