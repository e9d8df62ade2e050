"""Find people in a finished answer, by name, ORCID, profile id or DOI."""
