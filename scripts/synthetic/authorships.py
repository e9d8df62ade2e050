"""Who writes each paper with whom, where and when."""

import numpy as np
import polars as pl

from scripts.synthetic import naming
from scripts.synthetic.draws import Indices, blank_some
from scripts.synthetic.population import lab_in_year

VISIT_SHARE = 0.08
PARTNER_SHARE = 0.12
STRANGER_SHARE = 0.12
LARGE_TEAM_SHARE = 0.002
LARGE_TEAM_SIZE = 60


def plan_papers(rng: np.random.Generator, labs: pl.DataFrame, people: pl.DataFrame, leads: Indices) -> pl.DataFrame:
    """A row per paper: `lead`, `year` and the `lab` it comes from, which is now and then not the lead's own."""
    careers = people.select("first_year", "move_year", "last_year", "first_lab", "second_lab")[leads]
    year = rng.integers(careers["first_year"].to_numpy(), careers["last_year"].to_numpy() + 1)
    lab = lab_in_year(careers, year)
    lab = np.where(rng.random(len(leads)) < VISIT_SHARE, labs["partner"].to_numpy()[lab], lab)
    return pl.DataFrame({"lead": leads, "year": year, "lab": lab})


def draw_teams(rng: np.random.Generator, labs: pl.DataFrame, people: pl.DataFrame, plans: pl.DataFrame) -> pl.DataFrame:
    """A row per mention, in author order: `paper` and `person`, as row numbers of `plans` and `people`."""
    home = plans["lab"].to_numpy()
    large = rng.random(plans.height) < LARGE_TEAM_SHARE
    paper = np.repeat(
        np.arange(plans.height), rng.poisson(np.where(large, LARGE_TEAM_SIZE, labs["team_size"].to_numpy()[home]))
    )
    chance = rng.random(len(paper))
    lab = np.select(
        [large[paper] | (chance < STRANGER_SHARE), chance < STRANGER_SHARE + PARTNER_SHARE],
        [rng.integers(labs.height, size=len(paper)), labs["partner"].to_numpy()[home[paper]]],
        home[paper],
    )
    leads = pl.DataFrame({"paper": np.arange(plans.height), "person": plans["lead"]})
    coauthors = pl.DataFrame({"paper": paper, "person": _draw_members(rng, people, lab)})
    teams = pl.concat([leads, coauthors]).unique(maintain_order=True)
    return teams[np.lexsort((rng.random(teams.height), teams["paper"].to_numpy()))]


def print_bylines(
    rng: np.random.Generator, labs: pl.DataFrame, people: pl.DataFrame, plans: pl.DataFrame, teams: pl.DataFrame
) -> pl.DataFrame:
    """Add each mention's `name` and `affiliation`, as unevenly as publishers print them."""
    paper, authors = teams["paper"].to_numpy(), people[teams["person"]]
    lab = lab_in_year(authors, plans["year"].to_numpy()[paper])
    org, unit = labs["org"], labs["unit"]
    short = (unit + ", " + org).str.replace_many(
        ["Department of", "University", "Institute"], ["Dept.", "Univ.", "Inst."]
    )
    # A publisher has one style for the whole paper; the last is to print no affiliations.
    styles = pl.concat([unit + ", " + org, org, short, org.clear(labs.height)])
    style = rng.choice(4, size=plans.height, p=[0.4, 0.25, 0.13, 0.22])[paper]
    affiliation = blank_some(rng, styles.gather(style * labs.height + lab), 0.08)
    return teams.with_columns(name=naming.as_printed(rng, authors), affiliation=affiliation)


def _draw_members(rng: np.random.Generator, people: pl.DataFrame, lab: Indices) -> Indices:
    """One past or present member of each given lab, the productive ones more often."""
    active = people.select("output", "first_lab", "second_lab").with_row_index("person").filter(pl.col("output") > 0)
    posts = active.unpivot(index=["person", "output"], value_name="lab").sort("lab", "person")
    edges = np.concatenate([[0], np.cumsum(posts["output"].to_numpy())])
    first, after_last = (np.searchsorted(posts["lab"].to_numpy(), lab, side) for side in ("left", "right"))
    drawn = np.searchsorted(edges, rng.uniform(edges[first], edges[after_last]), "right") - 1
    return posts["person"].to_numpy().astype(np.int64)[np.minimum(drawn, after_last - 1)]
