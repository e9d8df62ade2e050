"""A booster's verdict, with the one thing that no labelled set is long enough to teach: careers end."""

import numpy as np

from and_pipeline.resolver.evidence.arrays import Features, Floats, shifted_odds
from and_pipeline.resolver.models.boosters import Booster
from and_pipeline.resolver.part import Scorer

# Each year of silence beyond the first so many lowers the log-odds, down to a floor: works are also reprinted.
_USUAL_SILENCE, _PER_YEAR, _AT_MOST = 35, 0.2, 8


def silence(features: Features) -> Floats:
    """What the years between the two sides add to the log-odds."""
    return -(np.nan_to_num(features["year_gap"] - _USUAL_SILENCE) * _PER_YEAR).clip(0, _AT_MOST)


def chances(booster: Booster, features: Features) -> Floats:
    """That the two sides of each pair are one person."""
    return shifted_odds(booster.predict(features), silence(features))


def scorer_of(booster: Booster) -> Scorer:
    return lambda _, pairs: chances(booster, pairs.features)
