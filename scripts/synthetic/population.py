"""Fictional labs and the people who work in them."""

import numpy as np
import polars as pl

from scripts.synthetic import naming
from scripts.synthetic.draws import pick, zipf
from scripts.synthetic.fields import FIELDS, terms

PEOPLE_PER_LAB = 12
LABS_PER_ORG = 3
MOVER_SHARE = 0.3
LAST_YEAR = 2024
NEVER = 9999


def draw_labs(rng: np.random.Generator, count: int) -> pl.DataFrame:
    """A row per lab. `topic` is where in its field's vocabulary the lab is at home; it works with its `partner`."""
    field = np.sort(rng.integers(len(FIELDS), size=count))
    return pl.DataFrame(
        {
            "field": field,
            "topic": rng.integers(1000, size=count),
            "project": zipf(rng, naming.coin_words(rng, naming.PROJECT_SYLLABLES), count),
            "org": zipf(rng, naming.organisations(rng, count // LABS_PER_ORG + 8), count),
            "unit": pick(rng, ("Department of ", "School of ", "Institute of "), count) + terms("department", field),
            "partner": _nearby(rng, np.arange(count), count),
            "team_size": rng.uniform(1.5, 5.5, size=count),
            "founded": rng.integers(1992, 2015, size=count),
        }
    )


def draw_people(rng: np.random.Generator, labs: pl.DataFrame, names: pl.DataFrame) -> pl.DataFrame:
    """Give each name a career. People are dealt to the labs in turn, so that no lab stays empty."""
    count = names.height
    first_lab = rng.permutation(labs.height)[np.arange(count) % labs.height]
    first_year = labs["founded"].to_numpy()[first_lab] + rng.integers(6, size=count)
    last_year = np.minimum(first_year + rng.integers(6, 25, size=count), LAST_YEAR)
    moves = rng.random(count) < MOVER_SHARE
    return names.with_columns(
        first_lab=first_lab,
        second_lab=np.where(moves, _nearby(rng, first_lab, labs.height), first_lab),
        first_year=first_year,
        move_year=np.where(moves, rng.integers(first_year + 1, last_year), NEVER),
        last_year=last_year,
        output=np.minimum(rng.lognormal(sigma=1.4, size=count), 150),
        initials_share=np.where(rng.random(count) < 0.05, 1.0, 0.12),
    )


def lab_in_year(people: pl.DataFrame, year: np.ndarray) -> np.ndarray:
    return np.where(year < people["move_year"].to_numpy(), people["first_lab"], people["second_lab"])


def _nearby(rng: np.random.Generator, lab: np.ndarray, labs: int) -> np.ndarray:
    # Labs are sorted by field, so a near number mostly means the same field.
    return (lab + rng.integers(1, labs // (2 * len(FIELDS)) + 2, size=len(lab))) % labs
