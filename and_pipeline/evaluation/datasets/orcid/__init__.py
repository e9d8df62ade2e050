"""Gold data from ORCID, after Zhang, Lu and Yang's LAGOS-AND: labels without anyone labelling."""
