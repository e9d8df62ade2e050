"""Random walks over what mentions share, in tiles of bounded size."""
