"""Take out a paper so that it can come back, or erase a person for good."""
