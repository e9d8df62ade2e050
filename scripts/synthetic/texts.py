"""Titles, abstracts, keywords and venues that follow a lab's topics."""

import numpy as np
import polars as pl

from scripts.synthetic.draws import blank_some, pick
from scripts.synthetic.fields import FIELDS, terms

OFF_FIELD_SHARE = 0.06
YEARS_PER_TOPIC = 7
MISSING_SHARES = {"abstract": 0.3, "keywords": 0.35, "venue": 0.08, "year": 0.03}

TITLE_OPENINGS = (
    *("", "", "", "revisiting ", "measuring ", "predicting ", "understanding ", "a model of ", "limits of "),
    *("new evidence on ", "the dynamics of ", "a closer look at ", "drivers of ", "towards a theory of "),
)
TITLE_LINKS = (" using ", " through ", ": insights from ", ": lessons from ", ", revealed by ")
AIMS = ("We study ", "This paper examines ", "Little is known about ", "We revisit ", "There is growing interest in ")
APPROACHES = ("Our approach rests on ", "We rely on ", "The evidence comes from ", "We extend earlier work with ")
FINDINGS = ("The results point to a link with ", "We find little effect on ", "This helps to explain ")
VENUE_OPENINGS = ("Journal of ", "Annals of ", "Symposium on ", "Letters in ")


def draw_texts(rng: np.random.Generator, labs: pl.DataFrame, plans: pl.DataFrame) -> pl.DataFrame:
    """A row per planned paper: `title`, `abstract`, `keywords` (a list), `venue` and `year`, some of them null."""
    count, lab = plans.height, labs[plans["lab"]]
    field = np.where(rng.random(count) < OFF_FIELD_SHARE, rng.integers(len(FIELDS), size=count), lab["field"])
    topic = lab["topic"].to_numpy()

    def near(kind: str, favourite: np.ndarray) -> pl.Series:
        return terms(kind, field, favourite + rng.geometric(0.45, size=count))

    drifted = topic + plans["year"].to_numpy() // YEARS_PER_TOPIC
    subject, side_subject = near("subject", drifted), near("subject", drifted + 3)
    setting, method = near("setting", topic), near("method", topic // 5)

    def sometimes(part: pl.Series, share: float) -> pl.Series:
        return blank_some(rng, part, 1 - share).fill_null("")

    title = pick(rng, TITLE_OPENINGS, count) + subject
    title += sometimes((" and " + side_subject).set(side_subject == subject, None), 0.3) + " in " + setting
    title += sometimes(pick(rng, TITLE_LINKS, count) + method, 0.5)
    title = sometimes(lab["project"] + ": ", 0.12) + title
    abstract = pick(rng, AIMS, count) + subject + " in " + setting + ". " + pick(rng, APPROACHES, count) + method
    abstract += sometimes(" as part of the " + lab["project"] + " project", 0.2) + ". "
    abstract += pick(rng, FINDINGS, count) + side_subject + "."
    venue_opening = pl.Series(VENUE_OPENINGS).gather((topic + rng.geometric(0.5, size=count)) % len(VENUE_OPENINGS))
    texts = pl.select(
        title=title.str.head(1).str.to_uppercase() + title.str.slice(1),
        abstract=abstract,
        keywords=pl.concat_list(subject, setting, method.str.strip_prefix("a ")),
        venue=venue_opening + near("area", topic // 7),
        year=plans["year"],
    )
    return texts.with_columns(
        pl.when(pl.Series(rng.random(count) >= share)).then(column).alias(column)
        for column, share in MISSING_SHARES.items()
    )
