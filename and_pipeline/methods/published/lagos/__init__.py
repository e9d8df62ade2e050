"""The baselines of the LAGOS-AND paper."""
