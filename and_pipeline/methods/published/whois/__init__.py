"""WhoIs: a classifier of authors per name."""
