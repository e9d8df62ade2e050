"""The page on which people check and correct a registry's profiles."""
